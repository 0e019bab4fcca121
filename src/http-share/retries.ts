import type { IRequestConfig } from 'angular';
import type { BackendResponse, Respond } from '../http-tap/backend';
import { isSuccess } from '../util/http';
import { isCanceled, TimeoutError } from '../work/errors';
import { type FullRetryPolicy, type RetryContext, runWithRetries } from '../work/retry';
import type { Runtime } from '../work/runtime';
import { limitTime } from '../work/timers';
import { createWork, onEnd } from '../work/work';
import { failureOf } from './responses';
import type { Abort } from './transport';

const TIMED_OUT: BackendResponse = [-1, null, null, '', 'timeout'];

export interface Attempts {
  policy: FullRetryPolicy;
  /** For the policy's functions to read. */
  config: IRequestConfig;
  /** `count` is 1 for the first attempt. It calls `onSent` when the attempt reaches the backend. */
  send(respond: Respond, onSent: () => void, count: number): Abort;
  /** Whether a further attempt would still be the same user's. */
  mayGoOn(): boolean;
  /** Gets the last outcome. */
  respond: Respond;
}

/** Sends a request until it succeeds or the policy gives up. */
export function sendWithRetries(runtime: Runtime, attempts: Attempts): Abort {
  const { config, mayGoOn, policy, respond, send } = attempts;
  const work = createWork(runtime);
  let last = TIMED_OUT;
  let lastFailure: unknown;
  let throwAtOnce: (() => never) | undefined;

  function finish(): void {
    work.resolve();
    respond(last);
  }

  function attempt({ attempt: count }: RetryContext): unknown {
    if (count > 1 && !mayGoOn()) return finish();
    const run = createWork(runtime);
    let hasResponse = false;
    onEnd(run, onEnd(work, run.resolve));

    function receive(response: BackendResponse): void {
      if (run.ended) return;
      hasResponse = true;
      last = response;
      if (isSuccess(response[0]) || !mayGoOn()) return finish();
      // The policy decides in a digest, and no caller's callback runs one now.
      runtime.inDigest(() => run.reject((lastFailure = failureOf(response, config))));
    }

    try {
      // The wait for a place under `concurrency` is no part of the attempt's time.
      const abort = send(receive, () => limitTime(run, policy.attemptTimeout), count);
      onEnd(run, () => {
        if (hasResponse) return;
        last = TIMED_OUT;
        abort();
      });
    } catch (error) {
      // As from a mock that does not expect the request. It is no failure to retry.
      if (count > 1) work.reject(error);
      else
        throwAtOnce = () => {
          work.resolve();
          throw error;
        };
    }
    return run.promise;
  }

  work.promise.catch((error: unknown) => {
    if (isCanceled(error)) return;
    if (error !== lastFailure && !(error instanceof TimeoutError)) runtime.reportSoon(error);
    respond(last);
  });
  runWithRetries(work, attempt, {
    ...policy,
    attemptTimeout: Infinity,
    lastResponse: () => lastFailure,
  });
  throwAtOnce?.();
  return work.cancel;
}
