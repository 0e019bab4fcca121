import type { IPromise } from 'angular';
import { checkTask, DURATION, LIMIT, readOptions } from '../core/args';
import { List } from '../core/list';
import type { Runtime } from '../core/runtime';
import type { CancelOptions, Task } from '../core/types';
import { noop } from '../core/values';
import { createWork, type Handler, type Work } from '../core/work';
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
  admit: (call: Work, job: Task, previous?: Work) => void,
  join?: boolean,
): Policy {
  checkTask(where, task);
  const lifetime = readOptions(where, options);
  let cancellers = new List();
  let newest: Work | undefined;

  function managed(this: unknown, arg?: unknown): IPromise<unknown> {
    const previous = newest;
    const call = (newest =
      join && previous && !previous.ended ? previous : createWork(runtime, lifetime));
    count(1);
    call.onEnd(() => count(-1));
    call.onEnd(cancellers.add(call.cancel));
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
    if (previous) previous.cancel();
    if (debounce) call.after(debounce, () => call.run(job));
    else call.run(job);
  });
}

export function exclusive(
  runtime: Runtime,
  where: string,
  task: CallTask,
  options?: CancelOptions,
): Policy {
  return manage(runtime, where, task, options, (call, job) => call.run(job), true);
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
    call.onEnd(
      waiting.add(() => {
        freeSlots--;
        call.onEnd(release);
        call.run(job);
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
    // A call settles when two things have ended: its task, and the call before it.
    let waitingFor = 2;
    let settle: () => void = noop;
    const arrive = (): void => {
      // Through a promise, or a long line of finished calls would overflow the stack.
      if (!--waitingFor) call.wait(undefined, settle);
    };
    const hold =
      (handler: Handler): Handler =>
      (outcome) => {
        settle = () => handler(outcome);
        arrive();
      };
    if (previous) previous.onEnd(arrive);
    else arrive();
    call.run(job, hold(call.resolve), hold(call.reject));
  });
}
