import type { IPromise } from 'angular';
import { check, checkTask, DURATION, FLAG, FUNCTION, readOptions } from '../core/args';
import type { Runtime } from '../core/runtime';
import type { Task } from '../core/types';
import { noop } from '../core/values';
import { createWork, onEnd, runTask } from '../core/work';
import type { Poll, PollOptions } from './types';

export function poll(
  runtime: Runtime,
  where: string,
  task: Task,
  options: PollOptions,
): Poll<unknown> {
  checkTask(where, task);
  const settings = readOptions(
    where,
    options,
    {
      immediate: FLAG,
      until: FUNCTION,
      stopOnError: FLAG,
      onError: FUNCTION,
      pauseWhenHidden: FLAG,
    },
    { until: noop, onError: noop },
  );
  const { interval } = settings;
  check(where, 'interval', interval, DURATION);

  const $interval = runtime.get('$interval');
  const $document = runtime.get('$document');
  const work = createWork(runtime, settings);
  const state = {
    value: undefined as unknown,
    error: undefined as unknown,
    pending: false,
    promise: work.promise,
    refresh: run,
    stop: (): void => work.resolve(state.value),
  };
  let timer: IPromise<unknown> | undefined;
  let due = false;

  function setPending(pending: boolean): void {
    $interval.cancel(timer!);
    due = false;
    state.pending = pending;
    runtime.digestSoon();
  }

  function run(): void {
    if (state.pending || work.ended) return;
    setPending(true);
    runTask(
      work,
      task,
      (value) => {
        setPending(false);
        state.value = value;
        state.error = undefined;
        work.notify(value);
        if (settings.until(value)) work.resolve(value);
        waitForNextRun();
      },
      (error) => {
        setPending(false);
        state.error = error;
        settings.onError(error);
        if (settings.stopOnError) work.reject(error);
        waitForNextRun();
      },
    );
  }

  function runIfDue(): void {
    if (due && (settings.pauseWhenHidden === false || !$document.prop('hidden'))) run();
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
  if (settings.immediate === false) waitForNextRun();
  else run();
  return state;
}
