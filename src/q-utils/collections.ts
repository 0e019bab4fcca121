import type { IPromise } from 'angular';
import { badArgument, describe, isWhole } from '../util/args';
import {
  type Dictionary,
  fill,
  isArray,
  isFunction,
  isObject,
  isPlainObject,
  isPromised,
  isResource,
  propertyOf,
  tagOf,
} from '../util/values';
import type { Runtime } from '../work/runtime';
import { waitFor } from '../work/tasks';
import type { CancelOptions } from '../work/types';
import { createWork, type Work } from '../work/work';

/** An array or a plain object. The empty tuple makes TypeScript infer tuples. */
export type Collection = readonly unknown[] | [] | object;

/** The items of an array, or the values of an object. */
export type ItemOf<C> = C extends readonly unknown[] ? C[number] : C[keyof C];

/** The indexes of an array, or the keys of an object. */
export type KeyOf<C> = C extends readonly unknown[] ? number : `${keyof C & (string | number)}`;

/** A collection of the same shape that holds `Value`s. */
export type Filled<C, Value> = { -readonly [Key in keyof C]: Value };

/** A `Set`, a `FileList` or another list that is no array. `concat` rules out arrays and strings. */
export type OtherList<Item = unknown> = (
  Iterable<Item> | { readonly length: number; item(index: number): Item | null }
) & { concat?: undefined };

/** What stands for a collection: another list, a `$resource` list, or a promise of a collection. */
export type CollectionSource<Item = unknown, Promised = Collection> =
  | OtherList<Item>
  // Not by `$promise`, which the types of angular-resource give to every array.
  | (readonly Item[] & { $cancelRequest: unknown })
  | (PromiseLike<Promised | OtherList<Item>> & { catch: unknown });

/** Any kind of list as an array, and a plain object as it is. */
export type Listed<C> = C extends readonly unknown[]
  ? C extends { $cancelRequest: unknown }
    ? C[number][]
    : C
  : C extends Iterable<infer Item>
    ? Item[]
    : C extends { readonly length: number; item(index: number): infer Item }
      ? NonNullable<Item>[]
      : C;

/** The array or plain object that a `CollectionSource` stands for. */
export type Contents<C> = Listed<C extends PromiseLike<unknown> ? Awaited<C> : C>;

export type Key = number | string;

/** A collection as it was when it was read. */
export interface Items {
  /** The keys of the items that get a task. */
  keys: Key[];
  /** An array or a plain object. Each slot holds its item, and later that item's result. */
  slots: Dictionary;
}

function isIterable(value: object): value is Iterable<unknown> {
  return typeof Symbol === 'function' && isFunction((value as Iterable<unknown>)[Symbol.iterator]);
}

function isArrayLike(value: object): value is ArrayLike<unknown> {
  const { length } = value as ArrayLike<unknown>;
  return !isPlainObject(value) && isWhole(length, 0) && (length === 0 || length - 1 in value);
}

/** A copy of an array, an iterable or an array-like, and `undefined` for anything else. */
function copyList(value: unknown): unknown[] | undefined {
  // A string or a `Map` can be iterated, but whether that is what was meant is anyone's guess.
  if (!isObject(value) || /^(String|Map)$/.test(tagOf(value))) return undefined;
  if (isIterable(value)) return Array.from(value);
  return isArray(value) || isArrayLike(value) ? [].slice.call(value) : undefined;
}

function refuse(where: string, rule: string, value: unknown): never {
  const got = isResource(value) ? 'a single $resource record' : describe(value);
  const hint = 'a Set or another list will do too, but no string or Map';
  return badArgument(where, `${rule}, got ${got}; ${hint}`);
}

function itemsOfList(list: unknown[]): Items {
  const keys: number[] = [];
  while (keys.length < list.length) keys.push(keys.length);
  return { keys, slots: list as unknown as Dictionary };
}

export function itemsOf(where: string, collection: unknown): Items {
  const list = copyList(collection);
  if (list) return itemsOfList(list);
  if (!isPlainObject(collection)) {
    refuse(where, 'collection must be an array or a plain object', collection);
  }
  const keys = Object.keys(collection);
  return { keys, slots: fill({}, keys, (key) => collection[key]) };
}

/** As `itemsOf`, for tasks whose order matters, which rules out a plain object. */
export function orderedItemsOf(where: string, tasks: unknown): Items {
  return itemsOfList(copyList(tasks) ?? refuse(where, 'tasks must be an array', tasks));
}

/** A promise of the collection, if `given` is one that has yet to arrive. */
function arrivalOf(runtime: Runtime, given: unknown): IPromise<unknown> | undefined {
  if (!isObject(given) || isPlainObject(given as unknown) || !isPromised(given)) return undefined;
  if (!isArray(given)) return runtime.from<unknown>(given);
  if (!given.$resolved) {
    // The action's interceptor may give the response, which holds the list.
    return runtime
      .from<unknown>(given)
      .then((value) => (propertyOf(value, 'resource') === given ? given : value));
  }
  // A list that failed to load looks like an empty one. Only its promise knows.
  return given.length > 0 ? undefined : runtime.from<unknown>(given).then(() => []);
}

/** As a plain object, a response would get a task for each of `data`, `status` and the rest. */
function notResponse(where: string, arrived: unknown): unknown {
  const isResponse = isPlainObject(arrived) && isFunction(arrived.headers) && 'status' in arrived;
  return isResponse
    ? badArgument(where, 'the promise gave a $http response; give its data')
    : arrived;
}

export interface CollectionWork {
  where: string;
  collection: unknown;
  /** Checks the collection. It throws at the call, or rejects the work if that had to wait. */
  read(collection: unknown): Items;
  start(work: Work, items: Items): void;
  options?: CancelOptions;
}

/** Starts work on a collection: now if it is there, and else when it has arrived. */
export function workOn<Result>(
  runtime: Runtime,
  { where, collection, read, start, options }: CollectionWork,
): IPromise<Result> {
  const arrival = arrivalOf(runtime, collection);
  const items = arrival ? undefined : read(collection);
  const work = createWork<Result>(runtime, options);
  if (items) start(work, items);
  else
    waitFor(work, arrival, {
      onValue: (arrived) => start(work, read(notResponse(where, arrived))),
    });
  return work.promise;
}
