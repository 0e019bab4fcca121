import type { IPromise } from 'angular';
import { checkTask, DURATION, LIMIT } from '../util/args';
import { List } from '../util/list';
import type { Runtime } from '../work/runtime';
import { runTask, waitFor } from '../work/tasks';
import { after } from '../work/timers';
import type { CancelOptions, Resolved, Task, TaskContext } from '../work/types';
import { createWork, type Handler, onEnd, type Work } from '../work/work';

/** A task of `latest`, `exclusive`, `queue` or `inOrder`. */
export type CallTask<Arg = unknown, Result = unknown> = (arg: Arg, context: TaskContext) => Result;

/** A task with a rule for calls that overlap. */
export interface Managed<Arg, Value> {
  /** Calls the task under that rule. */
  (...args: undefined extends Arg ? [arg?: Arg] : [arg: Arg]): IPromise<Value>;
  /** The number of unsettled calls. */
  readonly pending: number;
  /** Cancels the unsettled calls. The function stays usable. */
  cancel(): void;
}

/** Options of `latest`. */
export interface LatestOptions extends CancelOptions {
  /** How long a call waits for a newer one before it starts, in ms. Default 0. */
  debounce?: number;
}

/** Options of `queue`. */
export interface QueueOptions extends CancelOptions {
  /** The most calls that run at once. Default 1. */
  concurrency?: number;
}

interface Policy {
  /** Decides when a new call runs. */
  admit(call: Work, job: Task, previous: Work): void;
  /** Whether a new call shares an unsettled one instead. */
  joins?: boolean;
}

/** What the policies share: a unit of work for each call, `pending` and `cancel()`. */
function manage<Arg, T>(
  runtime: Runtime,
  task: CallTask<Arg, T>,
  lifetime: CancelOptions,
  { admit, joins }: Policy,
): Managed<Arg, Resolved<T>> {
  let cancellers = new List();
  // The first call follows one that has already ended.
  let newest = createWork<Resolved<T>>(runtime);
  newest.resolve();

  function managed(this: unknown, arg?: Arg): IPromise<Resolved<T>> {
    const previous = newest;
    if (!joins || previous.ended) newest = createWork(runtime, lifetime);
    const call = newest;
    const unlist = cancellers.add(call.cancel);
    count(1);
    onEnd(call, () => {
      unlist();
      count(-1);
    });
    if (call !== previous) admit(call, (context) => task.call(this, arg as Arg, context), previous);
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

export function latest<Arg, T>(
  runtime: Runtime,
  task: CallTask<Arg, T>,
  options?: LatestOptions,
): Managed<Arg, Resolved<T>> {
  checkTask('latest', task);
  const settings = runtime.readOptions('latest', options, { debounce: DURATION });
  return manage(runtime, task, settings, {
    admit(call, job, previous): void {
      previous.cancel();
      if (settings.debounce) after(call, settings.debounce, () => runTask(call, job));
      else runTask(call, job);
    },
  });
}

export function exclusive<Arg, T>(
  runtime: Runtime,
  task: CallTask<Arg, T>,
  options?: CancelOptions,
): Managed<Arg, Resolved<T>> {
  checkTask('exclusive', task);
  return manage(runtime, task, runtime.readOptions('exclusive', options), {
    admit: (call, job) => runTask(call, job),
    joins: true,
  });
}

export function queue<Arg, T>(
  runtime: Runtime,
  task: CallTask<Arg, T>,
  options?: QueueOptions,
): Managed<Arg, Resolved<T>> {
  checkTask('queue', task);
  const settings = runtime.readOptions(
    'queue',
    options,
    { concurrency: LIMIT },
    { concurrency: 1 },
  );
  const waiting = new List();
  let freeSlots = settings.concurrency;

  function startWaiting(): void {
    while (waiting.size > 0 && freeSlots > 0) waiting.shift();
  }

  function release(): void {
    freeSlots++;
    // A tick later, so that a cancellation has reached the waiting calls before they could start.
    runtime.$q.when().then(startWaiting);
  }

  return manage(runtime, task, settings, {
    admit(call, job): void {
      const unlist = waiting.add(() => {
        freeSlots--;
        onEnd(call, release);
        runTask(call, job);
      });
      onEnd(call, unlist);
      if (waiting.size === 1) startWaiting();
    },
  });
}

export function inOrder<Arg, T>(
  runtime: Runtime,
  task: CallTask<Arg, T>,
  options?: CancelOptions,
): Managed<Arg, Resolved<T>> {
  checkTask('inOrder', task);
  return manage(runtime, task, runtime.readOptions('inOrder', options), {
    admit(call, job, previous): void {
      const inTurn =
        (settle: Handler): Handler =>
        (outcome) => {
          if (previous.ended) settle(outcome);
          // A tick after the call before it, or a long line of finished calls would overflow the stack.
          else onEnd(previous, () => waitFor(call, undefined, { onValue: () => settle(outcome) }));
        };
      runTask(call, job, { onValue: inTurn(call.resolve), onError: inTurn(call.reject) });
    },
  });
}
