import type { IPromise } from 'angular';
import { check, checkTask, DURATION, FLAG, FUNCTION } from '../util/args';
import { CANCELABLE } from '../util/options';
import { noop } from '../util/values';
import type { Runtime } from '../work/runtime';
import { runTask } from '../work/tasks';
import type { CancelOptions, Resolved, Task } from '../work/types';
import { createWork, onEnd } from '../work/work';
import type { Tracked } from './track';

/** Options of `poll`. */
export interface PollOptions<Value = unknown> extends CancelOptions {
  /** The wait between the end of one run and the start of the next, in ms. */
  interval: number;
  /** With `false`, waits `interval` before the first run. Default `true`. */
  immediate?: boolean;
  /** Ends the poll when it returns something truthy. */
  until?(value: Value): unknown;
  /** With `true`, the first failure ends the poll and rejects its promise. Default `false`. */
  stopOnError?: boolean;
  /** Called with every failure. */
  onError?(error: unknown): unknown;
  /** Holds back a run that is due until the page is visible again. Default `true`. */
  pauseWhenHidden?: boolean;
}

/** The live state of a poll. */
export interface Poll<Value> extends Omit<Tracked<Value>, 'promise'> {
  /** Notifies each value, and fulfils with the last on `until` or `stop()`. */
  readonly promise: IPromise<Value | undefined>;
  /**
   * Runs now, unless a run is in progress.
   *
   * @example
   * ```js
   * vm.checkNow = () => vm.status.refresh();
   * ```
   */
  refresh(): void;
  /**
   * Ends the poll and asks a running task to stop.
   *
   * @example
   * ```js
   * vm.giveUp = () => vm.status.stop();
   * ```
   */
  stop(): void;
}

export function poll<T>(
  runtime: Runtime,
  task: Task<T>,
  options: PollOptions<Resolved<T>>,
): Poll<Resolved<T>> {
  const where = 'poll';
  checkTask(where, task);
  const settings = runtime.readOptions(
    where,
    options,
    {
      interval: DURATION,
      immediate: FLAG,
      until: FUNCTION,
      stopOnError: FLAG,
      onError: FUNCTION,
      pauseWhenHidden: FLAG,
      ...CANCELABLE,
    },
    { immediate: true, until: noop, pauseWhenHidden: true },
  );
  const { interval } = settings;
  check(where, 'interval', interval, DURATION);

  const $interval = runtime.get('$interval');
  const $document = runtime.get('$document');
  const work = createWork<Resolved<T> | undefined>(runtime, settings);
  const state = {
    value: undefined as Resolved<T> | undefined,
    error: undefined as unknown,
    pending: false,
    promise: work.promise,
    refresh: run,
    stop: (): void => work.resolve(state.value),
  };
  let timer: IPromise<unknown> | undefined;
  let due = false;

  function setPending(pending: boolean): void {
    if (timer) $interval.cancel(timer);
    due = false;
    state.pending = pending;
    runtime.digestSoon();
  }

  function run(): void {
    if (state.pending || work.ended) return;
    setPending(true);
    runTask(work, task, { onValue: (value) => succeed(value as Resolved<T>), onError: fail });
  }

  function succeed(value: Resolved<T>): void {
    setPending(false);
    state.value = value;
    state.error = undefined;
    work.notify(value);
    if (settings.until(value)) work.resolve(value);
    waitForNextRun();
  }

  function fail(error: unknown): void {
    setPending(false);
    state.error = error;
    settings.onError?.(error);
    if (settings.stopOnError) {
      // `onError` has handled it, so the promise need not be listened to as well.
      if (settings.onError) work.promise.catch(noop);
      work.reject(error);
    }
    waitForNextRun();
  }

  function runIfDue(): void {
    const isPaused = settings.pauseWhenHidden && $document.prop('hidden');
    if (due && !isPaused) run();
  }

  function waitForNextRun(): void {
    // A callback may have stopped or refreshed the poll.
    if (state.pending || work.ended || interval === Infinity) return;
    const becomeDue = (): void => {
      due = true;
      runIfDue();
    };
    // Unlike `$timeout`, `$interval` does not keep `whenStable` waiting. ngMock's spins on 0 ms.
    timer = $interval(becomeDue, interval || 1, 1);
  }

  $document.on('visibilitychange', runIfDue);
  onEnd(work, () => {
    $document.off('visibilitychange', runIfDue);
    setPending(false);
  });
  if (settings.immediate) run();
  else waitForNextRun();
  return state;
}
