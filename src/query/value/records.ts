import type { Utils } from '../../http-once/utils';
import { badArgument } from '../../util/args';
import { REPEAT_KEY } from '../../util/angular-private';
import { idText } from '../../util/find-objects';
import { type Dictionary, fill, isArray, isObject, propertyOf, tagOf } from '../../util/values';

/** Where the records of a response are, and what tells them apart. */
export interface Layout {
  readonly idKey: string;
  /** The field or dotted path of the list or the record, in a response that is an envelope. */
  readonly items?: string;
  /** Whether `ng-repeat` keeps the row of a record that has changed. */
  readonly trackRows: boolean;
}

/** How many levels of an envelope are searched for lists. The limit also ends a cycle. */
const MAX_LIST_DEPTH = 4;

/** Assigns a field. A field named `__proto__` is data too, and does not set the prototype. */
export function setField(record: Dictionary, name: string, value: unknown): void {
  if (name === '__proto__') fill(record, [name], () => value);
  else record[name] = value;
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

/** The fields that lead to the items. A field that is named `a.b` wins over the path `a.b`. */
function pathToItems(data: unknown, { items }: Layout): string[] {
  if (!items || !isRecord(data)) return [];
  return items in data ? [items] : items.split('.');
}

/** The part of the data that `layout.items` names, or else the whole data. */
export function itemsIn(data: unknown, layout: Layout): unknown {
  return pathToItems(data, layout).reduce(
    (parent, name) => (parent === null ? null : propertyOf(parent, name)),
    data,
  );
}

/** A copy of the data, with `items` in the place that `layout.items` names. */
export function withItems(utils: Utils, data: unknown, items: unknown, layout: Layout): unknown {
  const replace = (parent: unknown, [name, ...rest]: string[]): unknown => {
    if (name === undefined)
      return isArray(items) && isArray(parent) ? withExtras(items, parent) : items;
    const record = isObject(parent) ? parent : {};
    return withFields(utils, record, { [name]: replace(record[name], rest) });
  };
  return replace(data, pathToItems(data, layout));
}

/** Whether an array may have extras: fields that the app has put beside its items, such as `total`. */
export function mayHaveExtras(list: unknown[]): boolean {
  // `Object.keys` would make a string for each index, which is far slower.
  return Object.values?.(list).length !== list.length;
}

/** Copies the extras of `original` onto `list`, and returns `list`. */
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
export function withOwnLists(utils: Utils, data: unknown, depth = MAX_LIST_DEPTH): unknown {
  if (isArray(data)) return withExtras(data.slice(), data);
  if (!isRecord(data) || depth === 0) return data;
  let copy: Dictionary | undefined;
  for (const name of fieldNamesOf(data)) {
    const own = withOwnLists(utils, data[name], depth - 1);
    if (isObject(own) && own !== data[name] && (copy ??= utils.copyRecord(data))) copy[name] = own;
  }
  return copy ?? data;
}

/** Leaves out each record whose id came earlier in the list. Records without an id all stay. */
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
