import type { IPromise } from 'angular';
import { checkTask, DURATION, LIMIT, readOptions } from '../core/args';
import { List } from '../core/list';
import type { Runtime } from '../core/runtime';
import type { CancelOptions, Task } from '../core/types';
import { after, createWork, type Handler, onEnd, runTask, waitFor, type Work } from '../core/work';
import type { CallTask, LatestOptions, Managed, QueueOptions } from './types';

type Policy = Managed<unknown, unknown>;

/**
 * What the four policies share: a unit of work for each call, `pending` and `cancel()`.
 * `admit` decides when a new call runs. With `join`, a new call shares an unsettled one instead.
 */
function manage(
  runtime: Runtime,
  where: string,
  task: CallTask,
  options: CancelOptions | undefined,
  admit: (call: Work, job: Task, previous: Work) => void,
  join?: boolean,
): Policy {
  checkTask(where, task);
  const lifetime = readOptions(where, options);
  let cancellers = new List();
  // The first call follows one that has already ended.
  let newest = createWork(runtime);
  newest.resolve();

  function managed(this: unknown, arg?: unknown): IPromise<unknown> {
    const previous = newest;
    const call = (newest = join && !previous.ended ? previous : createWork(runtime, lifetime));
    const unlist = cancellers.add(call.cancel);
    count(1);
    onEnd(call, () => {
      unlist();
      count(-1);
    });
    if (call !== previous) admit(call, (context) => task.call(this, arg, context), previous);
    return call.promise;
  }

  function count(change: number): void {
    managed.pending += change;
    runtime.digestSoon();
  }

  managed.pending = 0;
  managed.cancel = (): void => {
    // A task that is told may call again, and that call is not one of these.
    const unsettled = cancellers;
    cancellers = new List();
    unsettled.drain();
  };
  return managed;
}

export function latest(
  runtime: Runtime,
  where: string,
  task: CallTask,
  options?: LatestOptions,
): Policy {
  const { debounce } = readOptions(where, options, { debounce: DURATION });
  return manage(runtime, where, task, options, (call, job, previous) => {
    previous.cancel();
    if (debounce) after(call, debounce, () => runTask(call, job));
    else runTask(call, job);
  });
}

export function exclusive(
  runtime: Runtime,
  where: string,
  task: CallTask,
  options?: CancelOptions,
): Policy {
  return manage(runtime, where, task, options, (call, job) => runTask(call, job), true);
}

export function queue(
  runtime: Runtime,
  where: string,
  task: CallTask,
  options?: QueueOptions,
): Policy {
  let freeSlots = readOptions(where, options, { concurrency: LIMIT }).concurrency || 1;
  const waiting = new List();

  function startWaiting(): void {
    while (waiting.size && freeSlots) waiting.shift();
  }

  function release(): void {
    freeSlots++;
    // A tick later, so that a cancellation has reached the waiting calls before they could start.
    runtime.$q.when().then(startWaiting);
  }

  return manage(runtime, where, task, options, (call, job) => {
    onEnd(
      call,
      waiting.add(() => {
        freeSlots--;
        onEnd(call, release);
        runTask(call, job);
      }),
    );
    if (waiting.size === 1) startWaiting();
  });
}

export function inOrder(
  runtime: Runtime,
  where: string,
  task: CallTask,
  options?: CancelOptions,
): Policy {
  return manage(runtime, where, task, options, (call, job, previous) => {
    const inTurn =
      (settle: Handler): Handler =>
      (outcome) => {
        if (previous.ended) settle(outcome);
        // A tick after the call before it, or a long line of finished calls would overflow the stack.
        else onEnd(previous, () => waitFor(call, undefined, () => settle(outcome)));
      };
    runTask(call, job, inTurn(call.resolve), inTurn(call.reject));
  });
}
