import type { Utils } from '../../http-once/utils';
import { type Dictionary, fill, isArray, isObject } from '../../util/values';
import {
  fieldNamesOf,
  haveSameItems,
  isBookkeeping,
  type Layout,
  mayHaveExtras,
  setField,
  withExtras,
} from './records';
import { createRowFinder, inheritRowKey, needsRowKeyOf, type RowFinder, rowKeyOf } from './rows';

/** Data that is nested deeper than this may be cyclic. */
export const MAX_DEPTH = 200;

/** What a comparison throws when the data is deeper than `MAX_DEPTH`. */
export const TOO_DEEP = {};

/** The depth of a list that is a field of the response, as in `{ results: [] }`. */
const ENVELOPE_DEPTH = 2;

/** Makes the same object as `{}`, but V8 leaves room in it for more fields, so it fills faster. */
const PlainObject = function () {} as unknown as new () => Dictionary;
PlainObject.prototype = Object.prototype;

/** As `===`, except that `NaN` equals itself. */
function isSameValue(one: unknown, other: unknown): boolean {
  return one === other || (one !== one && other !== other);
}

/** A field named `__proto__` must not be compared with the prototype. */
function ownField(record: Dictionary, name: string): unknown {
  return {}.hasOwnProperty.call(record, name) ? record[name] : undefined;
}

/** The state of one comparison of new data with old data. */
export interface Comparison {
  readonly utils: Utils;
  readonly layout: Layout;
  /** By prototype, whether instances can be copied, and so have no hidden state. */
  readonly isCopyable: Map<unknown, boolean>;
  /**
   * The names and values, in turn, of the old objects that are being compared. All calls of
   * `sharePlainObject` use this one stack, so that an unchanged record allocates nothing.
   */
  readonly stack: unknown[];
  stackSize: number;
}

/**
 * Returns `old` if `next` equals it, and otherwise `next` or a copy of `next` that holds the unchanged
 * parts of `old`. The order of an object's keys counts, because `ng-repeat` shows it.
 */
export function share(comparison: Comparison, old: unknown, next: unknown, depth: number): unknown {
  if (!isObject(old) || !isObject(next) || old === next) return next;
  if (depth > MAX_DEPTH) throw TOO_DEEP;
  if (isArray(next)) return isArray(old) ? shareList(comparison, old, next, depth + 1) : next;
  // Reading `constructor` is several times faster than `Object.getPrototypeOf`.
  if (next.constructor === Object && old.constructor === Object)
    return sharePlainObject(comparison, old, next, depth + 1);
  const prototype: unknown = Object.getPrototypeOf(next);
  if (prototype !== Object.getPrototypeOf(old)) return next;
  if (next instanceof Date) return Number(old) === Number(next) ? old : next;
  return shareInstance(comparison, old, next, prototype, depth + 1);
}

/** Most of the time goes here. V8 reads a field fastest inside a `for in` over its own object. */
function sharePlainObject(
  comparison: Comparison,
  old: Dictionary,
  next: Dictionary,
  depth: number,
): Dictionary {
  const { stack, stackSize: start } = comparison;
  let end = start;
  for (const name in old) {
    if (isBookkeeping(name)) continue;
    stack[end++] = name;
    stack[end++] = old[name];
  }
  comparison.stackSize = end;

  // The copy is begun at the first field that differs.
  let copy: Dictionary | undefined;
  let reusesOldObject = false;
  let hasSameNames = true;
  let position = start;
  for (const name in next) {
    const isInPlace = position < end && stack[position] === name;
    if (!isInPlace && isBookkeeping(name)) continue;
    const oldValue = isInPlace ? stack[position + 1] : ownField(old, name);
    let value = next[name];
    hasSameNames &&= isInPlace;
    if (isObject(value)) {
      const shared = share(comparison, oldValue, value, depth);
      reusesOldObject ||= shared !== value;
      value = shared;
    }
    if (copy || !isInPlace || !isSameValue(value, oldValue))
      setField((copy ??= copyOldFields(stack, start, position)), name, value);
    position += 2;
  }
  comparison.stackSize = start;
  if (!copy && position === end) return old;

  const needsRowKey = needsRowKeyOf(old, next, comparison.layout);
  if (hasSameNames && !reusesOldObject && !needsRowKey) return next;
  copy ??= copyOldFields(stack, start, position);
  if (!hasSameNames) revealNewOrder(comparison, old, copy);
  if (needsRowKey) inheritRowKey(old, copy);
  return copy;
}

function copyOldFields(stack: unknown[], start: number, end: number): Dictionary {
  const copy = new PlainObject();
  for (let position = start; position < end; position += 2)
    setField(copy, stack[position] as string, stack[position + 1]);
  return copy;
}

function shareInstance(
  comparison: Comparison,
  old: Dictionary,
  next: Dictionary,
  prototype: unknown,
  depth: number,
): Dictionary {
  const { isCopyable, layout, utils } = comparison;
  if (!isCopyable.has(prototype)) isCopyable.set(prototype, !!utils.copyRecord(next));
  let result = next;
  // An instance with hidden state may have changed, whatever its fields say.
  if (isCopyable.get(prototype)) {
    // `for in` would list the methods of a `$resource` too.
    const names = fieldNamesOf(next);
    const values: unknown[] = [];
    const hasSameNames = haveSameItems(names, fieldNamesOf(old));
    let isSame = hasSameNames;
    for (const name of names) {
      const oldValue = hasSameNames ? old[name] : ownField(old, name);
      const value = share(comparison, oldValue, next[name], depth);
      isSame &&= isSameValue(value, oldValue);
      values.push(value);
    }
    if (isSame) return old;
    const copy = utils.copyRecord(next);
    if (copy) result = fill(copy, names, (_name, index) => values[index]);
    if (copy && !hasSameNames) revealNewOrder(comparison, old, copy);
  }
  if (Object.isExtensible(result) && !rowKeyOf(result) && needsRowKeyOf(old, result, layout))
    inheritRowKey(old, result);
  return result;
}

/**
 * `ng-repeat` looks at an object again only if a key or a value is new. So where nothing but the
 * order of the keys has changed, one of the values is replaced by a shallow copy.
 */
function revealNewOrder({ utils }: Comparison, old: Dictionary, copy: Dictionary): void {
  const names = fieldNamesOf(copy);
  const [name] = names.filter((each) => isObject(copy[each]));
  const hasSameValues = names
    .concat(fieldNamesOf(old))
    .every((each) => isSameValue(copy[each], old[each]));
  if (hasSameValues && name !== undefined)
    setField(copy, name, utils.copyRecord(copy[name] as object) ?? copy[name]);
}

function shareList(
  comparison: Comparison,
  old: unknown[],
  next: unknown[],
  depth: number,
): unknown[] {
  // Most lists are short and hold no objects, so they need neither a finder nor a copy.
  let findOldRow: RowFinder | undefined;
  let list = next;
  let isSame = old.length === next.length;
  let mayRepeatRowKey = false;
  for (let index = 0; index < next.length; index++) {
    let item = next[index];
    if (isObject(item)) {
      const oldRow = (findOldRow ??= createRowFinder(old, comparison.layout.idKey))(item, index);
      item = share(comparison, oldRow, item, depth);
      if (item !== next[index]) {
        if (list === next) list = next.slice();
        list[index] = item;
      } else if (item !== oldRow && rowKeyOf(item)) {
        mayRepeatRowKey ||= rowKeyOf(item) !== rowKeyOf(oldRow);
      }
    }
    isSame &&= isSameValue(item, old[index]);
  }
  if (isSame && haveSameExtras(comparison, old, next, depth)) return old;
  if (mayRepeatRowKey) list = withUniqueRowKeys(comparison, list);
  return list === next ? next : withExtras(list, next);
}

function haveSameExtras(
  comparison: Comparison,
  old: unknown[],
  next: unknown[],
  depth: number,
): boolean {
  // Looking for extras costs as much as comparing a record, so inside a record only `next` is looked at.
  if (!mayHaveExtras(next) && (depth > ENVELOPE_DEPTH || !mayHaveExtras(old))) return true;
  const oldExtras = withExtras({}, old);
  return share(comparison, oldExtras, withExtras({}, next), depth) === oldExtras;
}

/** `{ ...row }` copies the row key too, and `ng-repeat` throws when two rows have one key. */
function withUniqueRowKeys({ utils }: Comparison, list: unknown[]): unknown[] {
  const seen = new Set<unknown>();
  return list.map((item) => {
    const key = rowKeyOf(item);
    const isRepeated = key && seen.has(key);
    seen.add(key);
    return (isRepeated && utils.copyRecord(item as object)) || item;
  });
}
