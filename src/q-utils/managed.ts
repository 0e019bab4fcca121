import type { IPromise } from 'angular';
import { check, FUNCTION, isBetween, kind } from '../util/args';
import { contentKey } from '../util/content-key';
import { List } from '../util/list';
import { CANCELABLE } from '../util/options';
import type { Runtime } from '../work/runtime';
import { Job, Scheduler } from '../work/scheduler';
import { type Handlers, runTask } from '../work/tasks';
import type { CancelOptions, Resolved, TaskContext } from '../work/types';
import { createWork, onEnd, type Work } from '../work/work';

/** A task of `latest`, `keepLatest`, `exclusive`, `queue` or `inOrder`. */
export type CallTask<Arg = unknown, Result = unknown> = (arg: Arg, context: TaskContext) => Result;

/** A task with a rule for calls that overlap. */
export interface Managed<Arg, Value> {
  /**
   * Calls the task under that rule. The task gets one argument, so pass several values in an
   * object.
   *
   * @example
   * ```js
   * vm.search('Oslo').then(show);
   * ```
   */
  (...args: undefined extends Arg ? [arg?: Arg] : [arg: Arg]): IPromise<Value>;
  /** The number of unsettled calls. */
  readonly pending: number;
  /**
   * Cancels the unsettled calls. The function stays usable.
   *
   * @example
   * ```js
   * vm.close = () => vm.search.cancel();
   * ```
   */
  cancel(): void;
}

/** The options that all the call policies take. */
export interface CallOptions<Arg = unknown> extends CancelOptions {
  /**
   * Returns the key of a call. The rule applies to each key separately. Keys are compared by
   * content.
   */
  key?: (arg: Arg) => unknown;
}

export const CALL_KINDS = { key: FUNCTION, ...CANCELABLE };

const PRIORITY = kind('a number', (value) => isBetween(value, -Infinity, Infinity));

/** One call of a managed function. */
export interface Call {
  work: Work;
  job: Job;
  /** What becomes of the task's outcome, unless it is simply the call's. */
  handlers?: Handlers;
}

export interface Policy<Arg> {
  where: string;
  settings: CallOptions<Arg> & { priority?: (arg: Arg) => number | undefined };
  /** By default, one with no limits. */
  scheduler?: Scheduler;
  /** Whether a new call shares an unsettled one instead. */
  joins?: boolean;
  /** Whether the policy is of no use unless the task returns its request. A `rate`, say, still is. */
  needsReturn?: boolean;
  /**
   * Meets a new call before the scheduler does, and hands it on with `schedule`. `previous` is the
   * last call with the same key, if that is unsettled.
   */
  admit?(call: Call, previous: Call | undefined, schedule: (call: Call) => void): void;
  /** Called whenever the last unsettled call has ended. */
  onIdle?(): void;
}

/** What the policies share: keys, a unit of work for each call, `pending` and `cancel()`. */
export function manage<Arg, T>(
  runtime: Runtime,
  task: CallTask<Arg, T>,
  policy: Policy<Arg>,
): Managed<Arg, Resolved<T>> {
  const { where, settings, scheduler = new Scheduler(runtime) } = policy;
  const newestByKey = new Map<string, Call>();
  let cancellers = new List();

  function managed(this: unknown, given?: Arg): IPromise<Resolved<T>> {
    const arg = given as Arg;
    const key = settings.key ? contentKey(where, [settings.key(arg)]) : '';
    const previous = newestByKey.get(key);
    const call = policy.joins && previous ? previous : createCall(this, arg, key);
    countUntilEnd(call.work);
    if (policy.admit) policy.admit(call, previous, schedule);
    else if (call !== previous) schedule(call);
    return call.work.promise as IPromise<Resolved<T>>;
  }

  function createCall(receiver: unknown, arg: Arg, key: string): Call {
    const priority = settings.priority?.(arg) ?? 0;
    check(where, 'priority(arg)', priority, PRIORITY);
    const work = createWork(runtime, settings);
    const start = (): void =>
      runTask(
        work,
        (context) => task.call(receiver, arg, context),
        call.handlers,
        policy.needsReturn ? where : undefined,
      );
    const call: Call = { work, job: new Job(start, key, priority) };
    newestByKey.set(key, call);
    // This comes before the task is told, so a task that then calls again finds its place free.
    onEnd(work, () => {
      if (newestByKey.get(key) === call) newestByKey.delete(key);
      scheduler.remove(call.job);
    });
    return call;
  }

  function schedule({ work, job }: Call): void {
    if (!work.ended) scheduler.add(job);
  }

  function countUntilEnd(work: Work): void {
    const unlist = cancellers.add(work.cancel);
    count(1);
    onEnd(work, () => {
      unlist();
      count(-1);
    });
  }

  function count(change: number): void {
    managed.pending += change;
    if (managed.pending === 0) policy.onIdle?.();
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
