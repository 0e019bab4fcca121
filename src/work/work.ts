import type { IPromise } from 'angular';
import { List } from '../util/list';
import { CanceledError } from './errors';
import type { Lifetime } from './lifetimes';
import type { Runtime } from './runtime';
import type { CancelOptions } from './types';

export type Handler = (outcome?: unknown) => void;

/**
 * A unit of work: one promise, and all that must stop when it settles. Once it has ended, however
 * it ended, its tasks have been told, its timers are cleared, and no verb starts anything.
 * The verbs are functions, not members, to keep it light: a queue may hold 100,000 of them.
 */
export interface Work<Value = unknown> {
  runtime: Runtime;
  lifetime: Lifetime | undefined;
  cleanups: List;
  ended: boolean;
  /** A time limit of its own has ended it. */
  timedOut: boolean;
  promise: IPromise<Value>;
  resolve: Handler;
  reject: Handler;
  notify: Handler;
  cancel(): void;
}

export function createWork<Value = unknown>(
  runtime: Runtime,
  options?: CancelOptions,
): Work<Value> {
  const deferred = runtime.$q.defer<Value>();
  const lifetime = options?.cancelOn ? runtime.lifetime(options.cancelOn) : undefined;
  const work: Work<Value> = {
    runtime,
    lifetime,
    cleanups: new List(),
    ended: false,
    timedOut: false,
    promise: deferred.promise,
    resolve: (value) => end(work, deferred.resolve, value as Value),
    reject: (reason) => end(work, deferred.reject, reason),
    notify: deferred.notify,
    cancel(): void {
      // Making an error captures a stack, which is too slow to do in vain.
      if (!work.ended) work.reject(new CanceledError());
    },
  };
  if (lifetime) onEnd(work, lifetime.onEnd(work.cancel));
  return work;
}

function end<Outcome>(work: Work, settle: (outcome: Outcome) => void, outcome: Outcome): void {
  work.ended = true;
  settle(outcome);
  work.cleanups.drain();
}

/** Whether work ended at a time limit: its own, or that of the task that it was tied to. */
export function hasTimedOut({ lifetime, runtime, timedOut }: Work): boolean {
  return (
    timedOut || (!!lifetime && runtime.httpFailures.stopReasons.get(lifetime.source) === 'timeout')
  );
}

/** Runs `cleanup` when the work ends, at once if it has. Returns a function that withdraws it. */
export function onEnd(work: Work, cleanup: () => void): () => void {
  const withdraw = work.cleanups.add(cleanup);
  if (work.ended) work.cleanups.drain();
  return withdraw;
}

/** Whether the work may go on. It is cancelled if its lifetime has ended and not yet said so. */
export function mayProceed(work: Work): boolean {
  if (work.lifetime?.hasEnded()) work.cancel();
  return !work.ended;
}

/** Calls `handler` unless the work has ended. A throw rejects the work. */
export function step(work: Work, handler: Handler, outcome?: unknown): void {
  try {
    if (mayProceed(work)) handler(outcome);
  } catch (error) {
    work.reject(error);
  }
}
