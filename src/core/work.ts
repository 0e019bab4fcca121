import type { IPromise } from 'angular';
import { LONGEST_TIMER } from './args';
import { Context } from './context';
import { CanceledError } from './errors';
import { List } from './list';
import type { Runtime } from './runtime';
import type { CancelOptions, Task } from './types';
import { hasMethod, isPromised } from './values';

export type Handler = (outcome?: unknown) => void;

/**
 * A unit of work: one promise, and all that must stop when it settles. Once it has ended, however
 * it ended, its tasks have been told, its timers are cleared, and no verb below starts anything.
 * The verbs are functions, not members, to keep it light: a queue may hold 100,000 of them.
 */
export interface Work {
  runtime: Runtime;
  cleanups: List;
  ended: boolean;
  promise: IPromise<unknown>;
  resolve: Handler;
  reject: Handler;
  notify: Handler;
  cancel(): void;
}

export function createWork(runtime: Runtime, options?: CancelOptions): Work {
  const deferred = runtime.$q.defer();
  const work: Work = {
    runtime,
    cleanups: new List(),
    ended: false,
    promise: deferred.promise,
    resolve: (value) => end(work, deferred.resolve, value),
    reject: (reason) => end(work, deferred.reject, reason),
    notify: deferred.notify,
    // Making an error captures a stack, which is too slow to do in vain.
    cancel: () => work.ended || work.reject(new CanceledError()),
  };
  if (options && options.cancelOn) onEnd(work, runtime.watch(options.cancelOn, work.cancel));
  return work;
}

function end(work: Work, settle: Handler, outcome: unknown): void {
  work.ended = true;
  settle(outcome);
  work.cleanups.drain();
}

/** Runs `cleanup` when the work ends, at once if it has. Returns a function that withdraws it. */
export function onEnd(work: Work, cleanup: () => void): () => void {
  const withdraw = work.cleanups.add(cleanup);
  if (work.ended) work.cleanups.drain();
  return withdraw;
}

/** Starts a timer, unless `ms` is `Infinity`. */
export function after(work: Work, ms: number, fn: () => void, digest?: boolean): void {
  if (work.ended || ms === Infinity) return;
  const $timeout = work.runtime.get('$timeout');
  const fire = (): void => {
    withdraw();
    fn();
  };
  const timer = $timeout(fire, Math.min(ms, LONGEST_TIMER), digest);
  const withdraw = onEnd(work, () => $timeout.cancel(timer));
}

/** Calls `fn` when a `timeout` of the kind that `$http` takes is up. 0 means none. */
export function onTimeout(work: Work, timeout: unknown, fn: () => void, digest?: boolean): void {
  if (isPromised(timeout)) onEnd(work, work.runtime.watch(timeout as object, fn));
  else if ((timeout as number) > 0) after(work, timeout as number, fn, digest);
}

/** Calls `handler` unless the work has ended. A throw rejects the work. */
export function step(work: Work, handler: Handler, outcome?: unknown): void {
  try {
    if (!work.ended) handler(outcome);
  } catch (error) {
    work.reject(error);
  }
}

/** Passes an outcome to a handler, or else makes it the work's own. A late one is dropped. */
export function waitFor(
  work: Work,
  awaitable: unknown,
  onValue?: Handler,
  onError?: Handler,
  onSettled?: () => void,
): void {
  work.runtime.from(awaitable).then(
    (value) => {
      if (onSettled) onSettled();
      step(work, onValue || work.resolve, value);
    },
    (reason) => {
      if (onSettled) onSettled();
      step(work, onError || work.reject, reason);
    },
    onValue ? undefined : work.notify,
  );
}

/** Starts a task, and waits for it. */
export function runTask(work: Work, task: Task, onValue?: Handler, onError?: Handler): void {
  if (work.ended) return;
  const { runtime } = work;
  const context = new Context(runtime.$q);
  const result = runtime.guard(task, context) as { $cancelRequest(): void };
  const withdraw = onEnd(work, () => {
    context.tell();
    if (hasMethod(result, '$cancelRequest') && !runtime.sharedResources.has(result)) {
      result.$cancelRequest();
    }
  });
  waitFor(work, result, onValue, onError, withdraw);
}
