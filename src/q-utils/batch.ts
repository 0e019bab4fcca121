import type { IPromise } from 'angular';
import { FLAG, LIMIT, OBJECT } from '../util/args';
import { CANCELABLE } from '../util/options';
import { aggregateError } from '../work/errors';
import { type Rate, RateWindow, readRate } from '../work/rate';
import type { Runtime } from '../work/runtime';
import { Job, Scheduler } from '../work/scheduler';
import { runTask } from '../work/tasks';
import { after } from '../work/timers';
import type { CancelOptions, TaskContext } from '../work/types';
import type { Work } from '../work/work';
import { type Items, itemsOf, type Key, workOn } from './collections';

/** What `map`, `parallel`, `sequence` and `waterfall` notify as each result arrives. */
export interface Progress<Value = unknown> {
  /** How many tasks have ended, failed ones included. */
  done: number;
  /** How many tasks there are, without steps that were left out. */
  total: number;
  /** The index or key of the task that has just fulfilled. */
  key: number | string;
  /** The result of that task. */
  value: Value;
}

/** Options of `map` and `parallel`. */
export interface MapOptions extends CancelOptions {
  /** The most tasks that run at once. Default `Infinity`. */
  concurrency?: number;
  /** With `false`, all tasks run and failures end in one `AggregateError`. Default `true`. */
  stopOnError?: boolean;
  /** Limits how often tasks start. */
  rate?: Rate;
}

export interface Batch<Item> {
  where: string;
  collection: unknown;
  /** Checks the collection and picks its items. By default, all of them. */
  read?(where: string, collection: unknown): Items;
  task(item: Item, key: Key, context: TaskContext): unknown;
  options?: MapOptions;
  /** Hears of a result before the next task starts. */
  onResult?(value: unknown): void;
}

type Settings = MapOptions & typeof DEFAULTS;

const KINDS = { concurrency: LIMIT, stopOnError: FLAG, rate: OBJECT, ...CANCELABLE };
const DEFAULTS = { concurrency: Infinity, stopOnError: true };

/** Runs a task for each item, in order and within the limits. */
export function runBatch<Item, Results>(runtime: Runtime, batch: Batch<Item>): IPromise<Results> {
  const { where, collection, read = itemsOf } = batch;
  const settings = runtime.readOptions(where, batch.options, KINDS, DEFAULTS);
  settings.rate = readRate(runtime, where, settings.rate);
  return workOn(runtime, {
    where,
    collection,
    read: (arrived) => read(where, arrived),
    start: (work, items) => runItems(work, items, batch, settings),
    options: settings,
  });
}

/** Starts jobs at a rate. Its timers end with the work, and nothing starts after that. */
function createPacer(work: Work, rate: Rate): Scheduler {
  const window = new RateWindow(rate, (ms, fn) => after(work, ms, fn));
  return new Scheduler(work.runtime, { window });
}

function runItems<Item>(
  work: Work,
  { keys, slots }: Items,
  { where, task, onResult }: Batch<Item>,
  settings: Settings,
): void {
  const pacer = settings.rate && createPacer(work, settings.rate);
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
        if (pacer) pacer.add(new Job(() => runTask(work, runItem, handlers)));
        else runTask(work, runItem, handlers);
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
}
