import type { IPromise } from 'angular';
import { checkTask, FUNCTION, LIMIT, OBJECT } from '../util/args';
import { List } from '../util/list';
import { type Rate, RateWindow, readRate } from '../work/rate';
import type { Runtime } from '../work/runtime';
import { Scheduler } from '../work/scheduler';
import { after } from '../work/timers';
import type { Resolved } from '../work/types';
import { createWork } from '../work/work';
import { CALL_KINDS, type CallOptions, type CallTask, manage, type Managed } from './managed';

/** Options of `queue`. */
export interface QueueOptions<Arg = unknown> extends CallOptions<Arg> {
  /** The most calls that run at once, for each key. Default 1. */
  concurrency?: number;
  /**
   * Returns the priority of a call. Of the waiting calls the highest starts first, and equal ones
   * in call order. Default 0.
   */
  priority?: (arg: Arg) => number | undefined;
  /** Limits how often calls start, across all keys. */
  rate?: Rate;
}

/** A task whose calls wait their turn. */
export interface Queue<Arg, Value> extends Managed<Arg, Value> {
  /** The number of calls whose task has started and not ended. */
  readonly running: number;
  /** Whether waiting calls are held. */
  readonly paused: boolean;
  /**
   * Holds back the waiting calls and new calls. Running calls go on.
   *
   * @example
   * ```js
   * vm.onOffline = () => upload.pause();
   * ```
   */
  pause(): void;
  /**
   * Ends a pause, so that calls start again.
   *
   * @example
   * ```js
   * vm.onOnline = () => upload.resume();
   * ```
   */
  resume(): void;
  /**
   * Returns a promise that fulfils when no call is pending, however the calls ended.
   *
   * @example
   * ```js
   * upload.whenIdle().then(showDone);
   * ```
   */
  whenIdle(): IPromise<void>;
}

const KINDS = { concurrency: LIMIT, priority: FUNCTION, rate: OBJECT, ...CALL_KINDS };

export function queue<Arg, T>(
  runtime: Runtime,
  task: CallTask<Arg, T>,
  options?: QueueOptions<Arg>,
): Queue<Arg, Resolved<T>> {
  const where = 'queue';
  checkTask(where, task);
  const settings = runtime.readOptions(where, options, KINDS, { concurrency: 1 });
  const rate = readRate(runtime, where, settings.rate);
  const scheduler = new Scheduler(runtime, {
    concurrency: settings.concurrency,
    window: rate && new RateWindow(rate, startTimer),
  });
  const idleListeners = new List();
  const onIdle = (): void => idleListeners.drain();
  const managed = manage(runtime, task, { where, settings, scheduler, onIdle });

  /** Work of its own: a start counts even if its call is cancelled, but not beyond `cancelOn`. */
  function startTimer(ms: number, fn: () => void): void {
    const wait = createWork(runtime, settings);
    after(wait, ms, () => {
      wait.resolve();
      fn();
    });
  }

  const calls = managed as Queue<Arg, Resolved<T>>;
  calls.pause = (): void => {
    scheduler.pause();
    runtime.digestSoon();
  };
  calls.resume = (): void => {
    scheduler.resume();
    runtime.digestSoon();
  };
  calls.whenIdle = (): IPromise<void> =>
    runtime.$q((resolve) => (calls.pending > 0 ? idleListeners.add(resolve) : resolve()));
  return Object.defineProperties(calls, {
    running: { get: () => scheduler.running, enumerable: true },
    paused: { get: () => scheduler.paused, enumerable: true },
  });
}
