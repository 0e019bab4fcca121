import type { IPromise } from 'angular';
import { check, COLLECTION, FLAG, FUNCTION, LIMIT, readOptions } from '../core/args';
import { aggregateError } from '../core/errors';
import type { Runtime } from '../core/runtime';
import type { TaskContext } from '../core/types';
import { type Dictionary, fill, isArray } from '../core/values';
import { createWork, runTask } from '../core/work';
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

  /** A lane runs one task after another, so its handlers are made once, not for each item. */
  function openLane(): void {
    let index: number;
    let key: number | string;

    function runItem(context: TaskContext): unknown {
      try {
        return task(slots[key] as Item, key, context);
      } catch (error) {
        // As a rejection it would arrive a tick later, after more tasks had started.
        if (settings.stopOnError) work.reject(error);
        throw error;
      }
    }

    function succeed(value: unknown): void {
      slots[key] = value;
      if (onResult) onResult(value);
      work.notify({ done: ++done, total, key, value });
      advance();
    }

    function fail(reason: unknown): void {
      if (settings.stopOnError) work.reject(reason);
      failures[index] = reason;
      done++;
      advance();
    }

    function advance(): void {
      if (started < total) {
        key = keys[(index = started++)];
        runTask(work, runItem, succeed, fail);
      } else if (done === total) {
        // `filter` passes over the holes between failures, and keeps a falsy reason.
        const errors = failures.filter(() => true);
        if (errors.length) work.reject(aggregateError(where, errors));
        else work.resolve(slots);
      }
    }

    advance();
  }

  do openLane();
  while (started < total && started < settings.concurrency);
  return work.promise;
}
