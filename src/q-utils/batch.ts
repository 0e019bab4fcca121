import type { IPromise } from 'angular';
import { check, COLLECTION, FLAG, FUNCTION, LIMIT, readOptions } from '../core/args';
import { aggregateError } from '../core/errors';
import type { Runtime } from '../core/runtime';
import type { TaskContext } from '../core/types';
import { type Dictionary, fill, isArray } from '../core/values';
import { createWork } from '../core/work';
import type { MapOptions } from './types';

export type ItemTask<Item> = (item: Item, key: number | string, context: TaskContext) => unknown;

export function keysOf(where: string, collection: unknown): (number | string)[] {
  check(where, 'collection', collection, COLLECTION);
  if (!isArray(collection)) return Object.keys(collection as object);
  const keys: number[] = [];
  while (keys.length < collection.length) keys.push(keys.length);
  return keys;
}

/**
 * Runs `task` for each item of a collection, in order and within a limit. With `steps`, the items
 * are functions, or falsy for a step left out. `onResult` hears of a result before the next start.
 */
export function runBatch<Item>(
  runtime: Runtime,
  where: string,
  collection: unknown,
  task: ItemTask<Item>,
  options?: MapOptions,
  steps?: boolean,
  onResult?: (value: unknown) => void,
): IPromise<unknown> {
  let keys = keysOf(where, collection);
  // Each slot holds its item as it was at the call, and later that item's result.
  const read = (key: number | string): unknown => {
    const item = (collection as Dictionary)[key];
    if (steps && item) check(where, 'task ' + key, item, FUNCTION);
    return steps ? item || undefined : item;
  };
  const slots = (
    isArray(collection) ? keys.map(read) : fill({}, keys as string[], read)
  ) as Dictionary;
  if (steps) keys = keys.filter((key) => slots[key]);

  const settings = readOptions(
    where,
    options,
    { concurrency: LIMIT, stopOnError: FLAG },
    { concurrency: Infinity, stopOnError: true },
  );
  const work = createWork(runtime, settings);
  const total = keys.length;
  const failures: unknown[] = [];
  let started = 0;
  let done = 0;

  function start(index: number): void {
    const key = keys[index];
    const fail = (reason: unknown): void => {
      if (settings.stopOnError) work.reject(reason);
      failures[index] = reason;
      done++;
      advance();
    };
    work.run(
      (context) => {
        try {
          return task(slots[key] as Item, key, context);
        } catch (error) {
          // As a rejection it would arrive a tick later, after more tasks had started.
          if (settings.stopOnError) work.reject(error);
          throw error;
        }
      },
      (value) => {
        slots[key] = value;
        if (onResult) onResult(value);
        work.notify({ done: ++done, total, key, value });
        advance();
      },
      fail,
    );
  }

  function advance(): void {
    while (started < total && started - done < settings.concurrency && !work.ended)
      start(started++);
    if (done < total) return;
    // `filter` passes over the holes between failures, and keeps a falsy reason.
    if (failures.length)
      work.reject(
        aggregateError(
          where,
          failures.filter(() => true),
        ),
      );
    else work.resolve(slots);
  }

  advance();
  return work.promise;
}
