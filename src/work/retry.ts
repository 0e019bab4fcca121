import { angular } from '../util/angular';
import { isOlderThan } from '../util/angular-version';
import {
  DURATION,
  FLAG,
  FUNCTION,
  isBetween,
  isWhole,
  kind,
  type Kind,
  LIMIT,
  range,
} from '../util/args';
import { timeoutStatus } from '../util/angular-private';
import { type Dictionary, noop, propertyOf } from '../util/values';
import { isCanceled } from './errors';
import { retryAfter } from './retry-after';
import type { Runtime } from './runtime';
import { type Handlers, runTask, waitFor } from './tasks';
import { after, limitTime } from './timers';
import type { CancelOptions, Task, TaskContext } from './types';
import { createWork, hasTimedOut, mayProceed, onEnd, type Work } from './work';

/** The context of a task that may run more than once. */
export interface RetryContext extends TaskContext {
  /** The number of this attempt, counted from 1. */
  readonly attempt: number;
}

/** When to try again, and how long to wait first. */
export interface RetryPolicy {
  /** Attempts after the first. Default 3. */
  retries?: number;
  /** The first wait, in ms. Default 1000. */
  minTimeout?: number;
  /** Multiplies each later wait. Default 2. */
  factor?: number;
  /** The longest wait, in ms. A longer `Retry-After` ends the attempts. Default 30000. */
  maxTimeout?: number;
  /** Multiplies each wait by a random 1 to 2. Default `false`. */
  randomize?: boolean;
  /** An attempt that takes longer, in ms, is asked to stop and fails with a `TimeoutError`. Default `Infinity`. */
  attemptTimeout?: number;
  /** No wait begins that would end later than this, in ms from the first attempt. Default `Infinity`. */
  maxRetryTime?: number;
  /** Replaces the default test, which gives up on cancellations, aborts, a 304 and most 4xx responses. */
  shouldRetry?(error: unknown, attempt: number): unknown;
  /** Called after every failure. An awaitable that it returns is waited for. */
  onFailedAttempt?(error: unknown, attempt: number): unknown;
}

export interface FullRetryPolicy extends Required<RetryPolicy>, CancelOptions {
  /** What the server sent for the last attempt, where the task knows it. */
  lastResponse?(): unknown;
}

export const RETRY_KINDS = {
  retries: kind(`0 or ${LIMIT.expected}`, (value) => isWhole(value, 0)),
  minTimeout: DURATION,
  factor: range(0, Infinity),
  maxTimeout: DURATION,
  randomize: FLAG,
  attemptTimeout: DURATION,
  maxRetryTime: DURATION,
  shouldRetry: FUNCTION,
  onFailedAttempt: FUNCTION,
};

export const RETRY_DEFAULTS: Required<RetryPolicy> = {
  retries: 3,
  minTimeout: 1000,
  factor: 2,
  maxTimeout: 30000,
  randomize: false,
  attemptTimeout: Infinity,
  maxRetryTime: Infinity,
  shouldRetry: mayPassNextTime,
  onFailedAttempt: noop,
};

/** `otherKinds` are the options that the caller reads from the same object. */
export function readRetryPolicy(
  runtime: Runtime,
  where: string,
  policy?: RetryPolicy,
  otherKinds?: Dictionary<Kind>,
): FullRetryPolicy {
  return runtime.readOptions(where, policy, { ...RETRY_KINDS, ...otherKinds }, RETRY_DEFAULTS);
}

/** Whether a request was given up on purpose, as opposed to lost or timed out. */
function wasAborted(error: unknown): boolean {
  if (propertyOf(error, 'xhrStatus') !== 'abort') return propertyOf(error, 'name') === 'AbortError';
  // Before 1.6.10, `$http` says "abort" of a timeout too.
  const timeout = propertyOf(propertyOf(error, 'config'), 'timeout');
  return !(isOlderThan(6, 10) && timeout && timeoutStatus(timeout) === 'timeout');
}

function mayPassNextTime(error: unknown): boolean {
  const status = propertyOf(error, 'status');
  return !(
    isCanceled(error) ||
    wasAborted(error) ||
    status === 304 ||
    (isBetween(status, 400, 499) && status !== 408 && status !== 429)
  );
}

function backoff(policy: FullRetryPolicy, attempt: number): number {
  const jitter = policy.randomize ? 1 + Math.random() : 1;
  const ms = policy.minTimeout * Math.pow(policy.factor, attempt - 1) * jitter;
  // 0 times a power that has overflowed is NaN.
  return isNaN(ms) ? 0 : Math.min(ms, policy.maxTimeout);
}

/** As `runTask`, but after `ms` the task is told and has failed, while `work` goes on. */
function runTaskWithin(work: Work, ms: number, task: Task, handlers: Handlers): void {
  if (ms === Infinity) return runTask(work, task, handlers);
  if (!mayProceed(work)) return;
  const run = createWork(work.runtime);
  const cancel = (): void => {
    run.timedOut = hasTimedOut(work);
    run.cancel();
  };
  onEnd(run, onEnd(work, cancel));
  waitFor(work, run.promise, handlers);
  runTask(run, task);
  limitTime(run, ms);
}

/** Runs `task` until it succeeds or the policy gives up, and settles `work` with that outcome. */
export function runWithRetries(
  work: Work,
  task: (context: RetryContext) => unknown,
  policy: FullRetryPolicy,
  attempt = 1,
  deadline = work.runtime.clock.now() + policy.maxRetryTime,
): void {
  const { clock, httpFailures } = work.runtime;

  let forms: unknown[];

  function retryOrReject(error: unknown, again: unknown): void {
    const requestedWait = Math.max(...forms.map(retryAfter));
    const wait = Math.max(requestedWait, backoff(policy, attempt));
    const isTooLong = requestedWait > policy.maxTimeout || clock.now() + wait > deadline;
    if (!again || isTooLong) return work.reject(error);
    after(work, wait, () => runWithRetries(work, task, policy, attempt + 1, deadline));
  }

  function decide(error: unknown): void {
    const isDefault = policy.shouldRetry === mayPassNextTime;
    const verdict =
      attempt <= policy.retries &&
      (isDefault ? forms.every(mayPassNextTime) : policy.shouldRetry(error, attempt));
    waitFor(work, verdict, { onValue: (again) => retryOrReject(error, again) });
  }

  if (policy.retries > 0 && !policy.lastResponse) httpFailures.keepsOriginals = true;
  const runAttempt: Task = (context) => task(angular.extend(context, { attempt }));
  runTaskWithin(work, policy.attemptTimeout, runAttempt, {
    onError(error): void {
      // Interceptors often reshape a failure, which must not hide a 404 or a `Retry-After`.
      forms = [error, httpFailures.originalOf(error), policy.lastResponse?.()];
      waitFor(work, policy.onFailedAttempt(error, attempt), { onValue: () => decide(error) });
    },
  });
}
