import type { Utils } from '../../http-once/utils';
import { badArgument } from '../../util/args';
import { REPEAT_KEY } from '../../util/angular-private';
import { idText } from '../../util/find-objects';
import { type Dictionary, fill, isArray, isObject, propertyOf, tagOf } from '../../util/values';

/** Where the records of a response are, and what tells them apart. */
export interface Layout {
  readonly idKey: string;
  readonly items?: string;
  /** Whether `ng-repeat` takes a changed record for the one that it replaces. */
  readonly trackRows: boolean;
}

/** How far below the data a list is looked for. It also ends a cycle. */
const DEEPEST_LIST = 4;

export function isSameLayout(one: Layout, other: Layout): boolean {
  return (
    one.idKey === other.idKey && one.items === other.items && one.trackRows === other.trackRows
  );
}

/** As an assignment, but `__proto__` is a name like any other. */
export function setField(record: Dictionary, name: string, value: unknown): void {
  fill(record, [name], () => value);
}

/** Whether a field is AngularJS's own, and no part of the data. */
export function isBookkeeping(name: string): boolean {
  return name === REPEAT_KEY || name === '$promise' || name === '$resolved';
}

export function fieldNamesOf(record: object): string[] {
  return Object.keys(record).filter((name) => !isBookkeeping(name));
}

export function isRecord(value: unknown): value is Dictionary {
  return tagOf(value) === 'Object';
}

export function idOf(record: unknown, idKey: string): string | undefined {
  return isObject(record) ? idText(record[idKey]) : undefined;
}

/** The fields that lead to the items. A field with the whole name wins over a path. */
function pathToItems(data: unknown, { items }: Layout): string[] {
  if (!items || !isRecord(data)) return [];
  return items in data ? [items] : items.split('.');
}

/** What `items` names, or else the data. */
export function itemsIn(data: unknown, layout: Layout): unknown {
  return pathToItems(data, layout).reduce(
    (parent, name) => (parent === null ? null : propertyOf(parent, name)),
    data,
  );
}

/** The data with other items in the place of its own. */
export function withItems(utils: Utils, data: unknown, items: unknown, layout: Layout): unknown {
  const replace = (parent: unknown, [name, ...rest]: string[]): unknown => {
    if (name === undefined)
      return isArray(items) && isArray(parent) ? withExtras(items, parent) : items;
    const record = isObject(parent) ? parent : {};
    return withFields(utils, record, { [name]: replace(record[name], rest) });
  };
  return replace(data, pathToItems(data, layout));
}

/** Whether an app has put something on an array beside its items, such as a total. */
export function mayHaveExtras(list: unknown[]): boolean {
  // Counting values is far quicker than making a name for each index.
  return Object.values?.(list).length !== list.length;
}

/** Gives `list` the extras of `original`. */
export function withExtras<List extends object>(list: List, original: unknown[]): List {
  if (!mayHaveExtras(original)) return list;
  for (const name of Object.keys(original).slice(original.length))
    (list as Dictionary)[name] = (original as unknown as Dictionary)[name];
  return list;
}

/** A copy of `record` with `fields` merged in. */
export function withFields(utils: Utils, record: Dictionary, fields: Dictionary): Dictionary {
  const copy =
    utils.copyRecord(record) ??
    badArgument('$mutation', 'cannot copy a record that hides its fields; use show.update');
  return fill(copy, Object.keys(fields), (name) => fields[name]);
}

/** The data with copies of its lists, for the app's code to sort. The rows are not copied. */
export function withOwnLists(utils: Utils, data: unknown, depth = DEEPEST_LIST): unknown {
  if (isArray(data)) return withExtras(data.slice(), data);
  if (!isRecord(data) || depth === 0) return data;
  let copy: Dictionary | undefined;
  for (const name of fieldNamesOf(data)) {
    const own = withOwnLists(utils, data[name], depth - 1);
    if (isObject(own) && own !== data[name] && (copy ??= utils.copyRecord(data))) copy[name] = own;
  }
  return copy ?? data;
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

export function haveSameItems(one: readonly unknown[], other: readonly unknown[]): boolean {
  return one.length === other.length && one.every((item, index) => item === other[index]);
}
