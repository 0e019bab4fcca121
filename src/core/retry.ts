import { extend } from './angular';
import { DURATION, FLAG, FUNCTION, isBetween, isWhole, LIMIT, range, readOptions } from './args';
import { isCanceled } from './errors';
import type { CancelOptions, RetryContext, RetryPolicy } from './types';
import { hasMethod, noop, propertyOf } from './values';
import { after, runTask, waitFor, type Work } from './work';

export type FullRetryPolicy = Required<Omit<RetryPolicy, 'randomize'>> &
  RetryPolicy &
  CancelOptions;

export function readRetryPolicy(where: string, policy?: RetryPolicy): FullRetryPolicy {
  return readOptions(
    where,
    policy,
    {
      retries: ['0 or ' + LIMIT[0], (value) => isWhole(value, 0)],
      minTimeout: DURATION,
      factor: range(0, Infinity),
      maxTimeout: DURATION,
      randomize: FLAG,
      shouldRetry: FUNCTION,
      onFailedAttempt: FUNCTION,
    },
    {
      retries: 3,
      minTimeout: 1000,
      factor: 2,
      maxTimeout: 30000,
      shouldRetry: mayPassNextTime,
      onFailedAttempt: noop,
    },
  );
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
  const header =
    hasMethod(error, 'headers') &&
    (error as { headers(name: string): string | null }).headers('Retry-After');
  return +header! * 1000 || Date.parse(header as string) - Date.now() || 0;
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
    const jitter = policy.randomize ? 1 + Math.random() : 1;
    // 0 times an overflowed power would be NaN.
    const backoff = policy.minTimeout * Math.pow(policy.factor, attempt - 1) * jitter || 0;
    after(work, Math.max(askedFor, Math.min(backoff, policy.maxTimeout)), () =>
      runWithRetries(work, task, policy, attempt + 1),
    );
  }

  runTask(
    work,
    (context) => task(extend(context, { attempt })),
    undefined,
    (error) =>
      waitFor(work, policy.onFailedAttempt(error, attempt), () =>
        waitFor(work, attempt <= policy.retries && policy.shouldRetry(error, attempt), (again) =>
          retryOrReject(error, again),
        ),
      ),
  );
}
