import type { Utils } from '../http-once/utils';
import { badArgument } from '../util/args';
import { REPEAT_KEY } from '../util/angular-private';
import { type Dictionary, fill, isArray, isObject } from '../util/values';

/** Where the records of a response are, and what tells them apart. */
export interface Layout {
  idKey: string;
  items?: string;
}

/** Whether a field is AngularJS's own, and no part of the data. */
export function isBookkeeping(name: string): boolean {
  return name === REPEAT_KEY || name === '$promise' || name === '$resolved';
}

/** A record's id as text, if it has one. */
export function idOf(record: unknown, idKey: string): string | undefined {
  const id = isObject(record) ? record[idKey] : undefined;
  if (id == null) return undefined;
  return isObject(id) ? JSON.stringify(id) : String(id);
}

export function listIn(data: unknown, { items }: Layout): unknown[] | undefined {
  const list = items && isObject(data) && !isArray(data) ? data[items] : data;
  return isArray(list) ? list : undefined;
}

/** Gives `list` what an app has put on an array beside its items, such as a total. */
export function withExtras(list: unknown[], original: unknown[]): unknown[] {
  // Counting values is far quicker than making a name for each index.
  if (Object.values?.(original).length === original.length) return list;
  for (const name of Object.keys(original).slice(original.length)) {
    (list as unknown as Dictionary)[name] = (original as unknown as Dictionary)[name];
  }
  return list;
}

/** A copy of `record` with `fields` merged in. */
export function withFields(utils: Utils, record: Dictionary, fields: Dictionary): Dictionary {
  const copy =
    utils.copyRecord(record) ??
    badArgument('$mutation', 'cannot copy a record that hides its fields; use show.update');
  return fill(copy, Object.keys(fields), (name) => fields[name]);
}

/** The data with another list in the place of its own. */
export function withList(utils: Utils, data: unknown, list: unknown[], layout: Layout): unknown {
  return isArray(data)
    ? withExtras(list, data)
    : withFields(utils, data as Dictionary, { [layout.items!]: list });
}

/** Each id once, where it came first. Records without an id all stay. */
export function distinct(records: unknown[], idKey: string): unknown[] {
  const seen = new Set<string>();
  return records.filter((record) => {
    const id = idOf(record, idKey);
    if (id === undefined) return true;
    const isNew = !seen.has(id);
    seen.add(id);
    return isNew;
  });
}
