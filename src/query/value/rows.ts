// Matches the rows of a new list with those of the old list, for comparing and for `ng-repeat`.
import { REPEAT_KEY } from '../../util/angular-private';
import { type Dictionary, isFunction, isObject } from '../../util/values';
import { idOf, type Layout } from './records';

export type RowFinder = (record: Dictionary, index: number) => unknown;

/** Returns a function that finds the old row for each new row, by id or else by index. Call it in list order. */
export function createRowFinder(old: unknown[], idKey: string): RowFinder {
  // The old rows that have not been matched, by id. It is built only when a row has moved.
  let unmatched: Map<string | undefined, unknown[]> | undefined;
  return (record, index) => {
    const sameIndex = old[index];
    if (!unmatched && isObject(sameIndex) && sameIndex[idKey] === record[idKey]) return sameIndex;
    const id = idOf(record, idKey);
    if (id === undefined) return idOf(sameIndex, idKey) === undefined ? sameIndex : undefined;
    if (!unmatched) {
      unmatched = new Map();
      for (let oldIndex = old.length - 1; oldIndex >= index; oldIndex--) {
        const oldId = idOf(old[oldIndex], idKey);
        const sameId = unmatched.get(oldId);
        if (sameId) sameId.push(old[oldIndex]);
        else unmatched.set(oldId, [old[oldIndex]]);
      }
    }
    return unmatched.get(id)?.pop();
  };
}

/** The `$$hashKey` by which `ng-repeat` knows a record that it has shown. */
export function rowKeyOf(record: unknown): unknown {
  const key = isObject(record) ? record[REPEAT_KEY] : undefined;
  return isObject(key) ? key[0] : key;
}

/** Whether `next` is a new version of the shown record `old`, and still lacks its row key. */
export function needsRowKeyOf(old: Dictionary, next: Dictionary, layout: Layout): boolean {
  const { idKey, trackRows } = layout;
  const key = trackRows && rowKeyOf(old);
  if (!key || key === rowKeyOf(next) || old[idKey] == null) return false;
  return old[idKey] === next[idKey] || idOf(old, idKey) === idOf(next, idKey);
}

/**
 * Gives `next` the row key of `old`. The key is not enumerable, which keeps it out of JSON and of
 * copies. It is wrapped in a new array. `ng-repeat` compares keys as text, and so keeps the row.
 * `ng-options` compares them by identity, and so notices the new record.
 */
export function inheritRowKey(old: Dictionary, next: Dictionary): void {
  const key = rowKeyOf(old);
  const value = isFunction(key) ? key : [key];
  Object.defineProperty(next, REPEAT_KEY, { value, configurable: true, writable: true });
}
