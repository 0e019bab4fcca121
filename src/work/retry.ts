import { angular } from '../util/angular';
import { DURATION, FLAG, FUNCTION, isBetween, isWhole, kind, LIMIT, range } from '../util/args';
import { hasMethod, noop, propertyOf } from '../util/values';
import { isCanceled } from './errors';
import type { Runtime } from './runtime';
import { runTask, waitFor } from './tasks';
import { after } from './timers';
import type { CancelOptions, TaskContext } from './types';
import type { Work } from './work';

/** The context of a task that may run more than once. */
export interface RetryContext extends TaskContext {
  /** Counts from 1. */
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
  /** Replaces the default test, which gives up on cancellations, aborts and most 4xx responses. */
  shouldRetry?(error: unknown, attempt: number): unknown;
  /** Called after every failure. An awaitable that it returns is waited for. */
  onFailedAttempt?(error: unknown, attempt: number): unknown;
}

export type FullRetryPolicy = Required<RetryPolicy> & CancelOptions;

const KINDS = {
  retries: kind(`0 or ${LIMIT.expected}`, (value) => isWhole(value, 0)),
  minTimeout: DURATION,
  factor: range(0, Infinity),
  maxTimeout: DURATION,
  randomize: FLAG,
  shouldRetry: FUNCTION,
  onFailedAttempt: FUNCTION,
};

const DEFAULTS: Required<RetryPolicy> = {
  retries: 3,
  minTimeout: 1000,
  factor: 2,
  maxTimeout: 30000,
  randomize: false,
  shouldRetry: mayPassNextTime,
  onFailedAttempt: noop,
};

export function readRetryPolicy(
  runtime: Runtime,
  where: string,
  policy?: RetryPolicy,
): FullRetryPolicy {
  return runtime.readOptions(where, policy, KINDS, DEFAULTS);
}

function mayPassNextTime(error: unknown): boolean {
  const status = propertyOf(error, 'status');
  return !(
    isCanceled(error) ||
    propertyOf(error, 'xhrStatus') === 'abort' ||
    propertyOf(error, 'name') === 'AbortError' ||
    (isBetween(status, 400, 499) && status !== 408 && status !== 429)
  );
}

/** The wait that a response asks for, in ms: 0 or less when it asks for none. */
function retryAfter(error: unknown): number {
  if (!hasMethod(error, 'headers')) return 0;
  const header = (error as { headers(name: string): string | null }).headers('Retry-After');
  if (!header) return 0;
  const seconds = Number(header);
  if (seconds) return seconds * 1000;
  const date = Date.parse(header);
  return isNaN(date) ? 0 : date - Date.now();
}

function backoff(policy: FullRetryPolicy, attempt: number): number {
  const jitter = policy.randomize ? 1 + Math.random() : 1;
  const ms = policy.minTimeout * Math.pow(policy.factor, attempt - 1) * jitter;
  // 0 times a power that has overflowed is NaN.
  return isNaN(ms) ? 0 : Math.min(ms, policy.maxTimeout);
}

/** Runs `task` until it succeeds or the policy gives up, and settles `work` with that outcome. */
export function runWithRetries(
  work: Work,
  task: (context: RetryContext) => unknown,
  policy: FullRetryPolicy,
  attempt = 1,
): void {
  function retryOrReject(error: unknown, again: unknown): void {
    const askedFor = retryAfter(error);
    if (!again || askedFor > policy.maxTimeout) return work.reject(error);
    after(work, Math.max(askedFor, backoff(policy, attempt)), () =>
      runWithRetries(work, task, policy, attempt + 1),
    );
  }

  function decide(error: unknown): void {
    const verdict = attempt <= policy.retries && policy.shouldRetry(error, attempt);
    waitFor(work, verdict, { onValue: (again) => retryOrReject(error, again) });
  }

  runTask(work, (context) => task(angular.extend(context, { attempt })), {
    onError: (error) =>
      waitFor(work, policy.onFailedAttempt(error, attempt), { onValue: () => decide(error) }),
  });
}
