// Which row of a new list is which row of the old one, for us and for `ng-repeat`.
import { REPEAT_KEY } from '../../util/angular-private';
import { type Dictionary, isFunction, isObject } from '../../util/values';
import { idOf, type Layout } from './records';

export type RowFinder = (record: Dictionary, index: number) => unknown;

/** Finds the old record for each new one in turn: by its id, or without one by its place. */
export function createRowFinder(old: unknown[], idKey: string): RowFinder {
  // Made only when a record is not where it was. Each old record is given out once.
  let waiting: Map<string | undefined, unknown[]> | undefined;
  return (record, index) => {
    const inPlace = old[index];
    if (!waiting && isObject(inPlace) && inPlace[idKey] === record[idKey]) return inPlace;
    const id = idOf(record, idKey);
    if (id === undefined) return idOf(inPlace, idKey) === undefined ? inPlace : undefined;
    if (!waiting) {
      waiting = new Map();
      for (let place = old.length - 1; place >= index; place--) {
        const oldId = idOf(old[place], idKey);
        const twins = waiting.get(oldId);
        if (twins) twins.push(old[place]);
        else waiting.set(oldId, [old[place]]);
      }
    }
    return waiting.get(id)?.pop();
  };
}

/** The key by which `ng-repeat` knows a record that it has shown. */
export function rowKeyOf(record: unknown): unknown {
  const key = isObject(record) ? record[REPEAT_KEY] : undefined;
  return isObject(key) ? key[0] : key;
}

/** Whether `next` is to take over the row of `old`, and has not yet. */
export function takesOverRow(old: Dictionary, next: Dictionary, layout: Layout): boolean {
  const { idKey, trackRows } = layout;
  const key = trackRows && rowKeyOf(old);
  if (!key || key === rowKeyOf(next) || old[idKey] == null) return false;
  return old[idKey] === next[idKey] || idOf(old, idKey) === idOf(next, idKey);
}

/**
 * The key is hidden, which keeps it out of JSON and of copies. It is wrapped in a new array, which
 * is the same key as text: `ng-repeat` keeps the row, while `ng-options` sees that it must look again.
 */
export function takeOverRow(old: Dictionary, next: Dictionary): void {
  const key = rowKeyOf(old);
  const value = isFunction(key) ? key : [key];
  Object.defineProperty(next, REPEAT_KEY, { value, configurable: true, writable: true });
}
