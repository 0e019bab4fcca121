import type { IPromise } from 'angular';
import { FLAG, LIMIT } from '../util/args';
import { type Dictionary, fill, isArray } from '../util/values';
import { aggregateError } from '../work/errors';
import type { Runtime } from '../work/runtime';
import { runTask } from '../work/tasks';
import type { CancelOptions, TaskContext } from '../work/types';
import { createWork } from '../work/work';
import { type Key, keysOf } from './collections';

/** What `map`, `parallel`, `sequence` and `waterfall` notify as each result arrives. */
export interface Progress<Value = unknown> {
  /** How many tasks have ended, failed ones included. */
  done: number;
  /** How many tasks there are, without steps that were left out. */
  total: number;
  /** The index or key of the task that has just fulfilled. */
  key: number | string;
  /** Its result. */
  value: Value;
}

/** Options of `map` and `parallel`. */
export interface MapOptions extends CancelOptions {
  /** The most tasks that run at once. Default `Infinity`. */
  concurrency?: number;
  /** With `false`, all tasks run and failures end in one `AggregateError`. Default `true`. */
  stopOnError?: boolean;
}

export interface Items {
  /** The keys of the items that get a task. */
  keys: Key[];
  /** Each slot holds its item as it was at the call, and later that item's result. */
  slots: Dictionary;
}

export interface Batch<Item> {
  where: string;
  items: Items;
  task(item: Item, key: Key, context: TaskContext): unknown;
  options?: MapOptions;
  /** Hears of a result before the next task starts. */
  onResult?(value: unknown): void;
}

export function itemsOf(where: string, collection: unknown): Items {
  const keys = keysOf(where, collection);
  const read = (key: Key): unknown => (collection as Dictionary)[key];
  const slots = isArray(collection) ? keys.map(read) : fill({}, keys as string[], read);
  return { keys, slots: slots as Dictionary };
}

/** Runs a task for each item, in order and within a limit. */
export function runBatch<Item, Results>(runtime: Runtime, batch: Batch<Item>): IPromise<Results> {
  const { where, task, onResult } = batch;
  const { keys, slots } = batch.items;
  const settings = runtime.readOptions(
    where,
    batch.options,
    { concurrency: LIMIT, stopOnError: FLAG },
    { concurrency: Infinity, stopOnError: true },
  );
  const work = createWork<Results>(runtime, settings);
  const total = keys.length;
  const failures: unknown[] = [];
  let started = 0;
  let done = 0;

  /** A lane runs one task after another, so its handlers are made once, not for each item. */
  function openLane(): void {
    let index: number;
    let key: Key;
    const handlers = { onValue: succeed, onError: fail };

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
      onResult?.(value);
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
        runTask(work, runItem, handlers);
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
