import { ARRAY, check, either, OBJECT } from '../util/args';
import { isArray } from '../util/values';

/** An array or a plain object. The empty tuple makes TypeScript infer tuples. */
export type Collection = readonly unknown[] | [] | object;

/** The items of an array, or the values of an object. */
export type ItemOf<C> = C extends readonly unknown[] ? C[number] : C[keyof C];

/** The indexes of an array, or the keys of an object. */
export type KeyOf<C> = C extends readonly unknown[] ? number : `${keyof C & (string | number)}`;

/** A collection of the same shape that holds `Value`s. */
export type Filled<C, Value> = { -readonly [Key in keyof C]: Value };

export type Key = number | string;

const COLLECTION = either(ARRAY, OBJECT);

export function keysOf(where: string, collection: unknown): Key[] {
  check(where, 'collection', collection, COLLECTION);
  if (!isArray(collection)) return Object.keys(collection as object);
  const keys: number[] = [];
  while (keys.length < collection.length) keys.push(keys.length);
  return keys;
}
