import type { IPromise } from 'angular';
import { LONGEST_TIMER } from './args';
import { Context } from './context';
import { CanceledError } from './errors';
import { List } from './list';
import type { Runtime } from './runtime';
import type { CancelOptions, Task } from './types';
import { hasMethod, isPromised, noop } from './values';

export type Handler = (outcome?: unknown) => void;

/**
 * A unit of work: one promise, and all that must stop when it settles. Once it has ended, however
 * it ended, its tasks have been told, its timers are cleared, and no member starts anything more.
 */
export interface Work {
  promise: IPromise<unknown>;
  ended: boolean;
  resolve: Handler;
  reject: Handler;
  notify: Handler;
  cancel(): void;
  /** Runs `cleanup` when the work ends, at once if it has. Returns a function that withdraws it. */
  onEnd(cleanup: () => void): () => void;
  /** Starts a timer, unless `ms` is `Infinity`. */
  after(ms: number, fn: () => void, digest?: boolean): void;
  /** Calls `fn` when a `timeout` of the kind that `$http` takes is up. 0 means none. */
  expire(timeout: unknown, fn: () => void, digest?: boolean): void;
  /** Calls `handler` unless the work has ended. A throw rejects the work. */
  step(handler: Handler, outcome?: unknown): void;
  /** Passes an outcome to a handler, or else makes it the work's own. A late one is dropped. */
  wait(awaitable: unknown, onValue?: Handler, onError?: Handler, onSettled?: () => void): void;
  /** Starts a task, and waits for it. */
  run(task: Task, onValue?: Handler, onError?: Handler): void;
}

export function createWork(runtime: Runtime, options?: CancelOptions): Work {
  const deferred = runtime.$q.defer();
  const cleanups = new List();
  const resolve = endWith(deferred.resolve);
  const reject = endWith(deferred.reject);
  const work: Work = {
    promise: deferred.promise,
    ended: false,
    resolve,
    reject,
    notify: deferred.notify,
    cancel,
    onEnd,
    after,
    expire,
    step,
    wait,
    run,
  };

  function endWith(settle: Handler): Handler {
    return (outcome) => {
      work.ended = true;
      settle(outcome);
      cleanups.drain();
    };
  }

  function cancel(): void {
    // Making an error captures a stack, which is too slow to do in vain.
    if (!work.ended) reject(new CanceledError());
  }

  function onEnd(cleanup: () => void): () => void {
    const withdraw = cleanups.add(cleanup);
    if (work.ended) cleanups.drain();
    return withdraw;
  }

  function after(ms: number, fn: () => void, digest?: boolean): void {
    if (work.ended || ms === Infinity) return;
    const $timeout = runtime.get('$timeout');
    const fire = (): void => {
      withdraw();
      fn();
    };
    const timer = $timeout(fire, Math.min(ms, LONGEST_TIMER), digest);
    const withdraw = onEnd(() => $timeout.cancel(timer));
  }

  function expire(timeout: unknown, fn: () => void, digest?: boolean): void {
    if (isPromised(timeout)) onEnd(runtime.watch(timeout as object, fn));
    else if ((timeout as number) > 0) after(timeout as number, fn, digest);
  }

  function step(handler: Handler, outcome?: unknown): void {
    try {
      if (!work.ended) handler(outcome);
    } catch (error) {
      reject(error);
    }
  }

  function wait(
    awaitable: unknown,
    onValue?: Handler,
    onError?: Handler,
    onSettled: () => void = noop,
  ): void {
    const settleWith =
      (handler: Handler): Handler =>
      (outcome) => {
        onSettled();
        step(handler, outcome);
      };
    runtime
      .from(awaitable)
      .then(
        settleWith(onValue || resolve),
        settleWith(onError || reject),
        onValue ? undefined : work.notify,
      );
  }

  function run(task: Task, onValue?: Handler, onError?: Handler): void {
    if (work.ended) return;
    const context = new Context(runtime.$q);
    const result = runtime.guard(() => task(context)) as { $cancelRequest(): void };
    const withdraw = onEnd(() => {
      context.tell();
      if (hasMethod(result, '$cancelRequest') && !runtime.sharedResources.has(result)) {
        result.$cancelRequest();
      }
    });
    wait(result, onValue, onError, withdraw);
  }

  if (options && options.cancelOn) onEnd(runtime.watch(options.cancelOn, cancel));
  return work;
}
