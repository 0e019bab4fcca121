import { angular } from './angular';
import { REPEAT_KEY } from './internals';
import { type Dictionary, fill, isArray, isPlainObject, tagOf } from './values';

/**
 * `angular.copy` takes time quadratic in the number of objects and loses a `__proto__` key, so it
 * gets only class instances, dates and binary arrays. Other built-ins, such as a `Blob` or
 * `URLSearchParams`, are shared: it would make a broken copy of them.
 */
export function deepCopy<T>(value: T, copies = new Map<unknown, unknown>()): T {
  if (!isArray(value) && !isPlainObject(value)) {
    return /Object|Date|Array/.test(tagOf(value)) ? angular.copy(value) : value;
  }
  if (!copies.has(value)) {
    const copy = isArray(value) ? [] : {};
    const keys = Object.keys(value).filter((key) => key !== REPEAT_KEY);
    copies.set(value, copy);
    fill(copy, keys, (key) => deepCopy((value as Dictionary)[key], copies));
  }
  return copies.get(value) as T;
}
