import type { IRequestConfig } from 'angular';
import type { BackendResponse, Respond } from '../http-tap/backend';
import { isSuccess } from '../util/http';
import { isCanceled, TimeoutError } from '../work/errors';
import { type FullRetryPolicy, type RetryContext, runWithRetries } from '../work/retry';
import type { Runtime } from '../work/runtime';
import { createWork } from '../work/work';
import { failureOf } from './responses';

const TIMED_OUT: BackendResponse = [-1, null, null, '', 'timeout'];

export interface Attempts {
  policy: FullRetryPolicy;
  /** For the policy's functions to read. */
  config: IRequestConfig;
  send(respond: Respond, timeout: unknown): void;
  /** Whether a further attempt would still be the same user's. */
  mayGoOn(): boolean;
  /** Gets the last outcome. */
  respond: Respond;
}

/** Sends a request until it succeeds or the policy gives up. Returns a function that aborts it. */
export function sendWithRetries(runtime: Runtime, attempts: Attempts): () => void {
  const { config, mayGoOn, policy, respond, send } = attempts;
  const work = createWork(runtime);
  let last = TIMED_OUT;
  let lastFailure: unknown;
  let throwAtOnce: (() => never) | undefined;

  function finish(): void {
    work.resolve();
    respond(last);
  }

  function attempt({ attempt: count, canceled }: RetryContext): unknown {
    if (count > 1 && !mayGoOn()) return finish();
    const failed = runtime.$q.defer();
    let isOver = false;
    canceled.then(() => {
      if (!isOver) last = TIMED_OUT;
      isOver = true;
    });

    function receive(response: BackendResponse): void {
      if (isOver) return;
      isOver = true;
      last = response;
      if (isSuccess(response[0]) || !mayGoOn()) return finish();
      // The policy decides in a digest, and no caller's callback runs one now.
      runtime.inDigest(() => failed.reject((lastFailure = failureOf(response, config))));
    }

    try {
      send(receive, canceled);
    } catch (error) {
      // As from a mock that does not expect the request. It is no failure to retry.
      if (count > 1) work.reject(error);
      else
        throwAtOnce = () => {
          work.resolve();
          throw error;
        };
    }
    return failed.promise;
  }

  work.promise.catch((error: unknown) => {
    if (isCanceled(error)) return;
    if (error !== lastFailure && !(error instanceof TimeoutError)) runtime.reportSoon(error);
    respond(last);
  });
  runWithRetries(work, attempt, { ...policy, lastResponse: () => lastFailure });
  throwAtOnce?.();
  return work.cancel;
}
