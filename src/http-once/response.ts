import { timeoutStatus } from '../util/angular-private';
import { type Dictionary, isFunction, isObject } from '../util/values';
import { onTimeout } from '../work/timers';
import type { Work } from '../work/work';
import type { Response } from '../cache/cache-entry';
import { type Call, httpConfigOf, snapshotOf } from './call';

type Status = Pick<Response, 'status' | 'statusText' | 'xhrStatus'>;

export const OK: Status = { status: 200, statusText: 'OK', xhrStatus: 'complete' };

/** A response that no server sent, in the shape that `$http` gives. */
export function localResponse(call: Call, data: unknown, status: Status): Response {
  const headers = ((name?: string) => (name ? null : {})) as Response['headers'];
  return { ...status, data, headers, config: httpConfigOf(snapshotOf(call)) };
}

/** Gives the failure that `$http` would when the caller's own `timeout` is up, unless `work` has ended. */
export function onCallerTimeout(
  work: Work,
  call: Call,
  fail: (failure: Response, timedOut: boolean) => void,
): void {
  const { timeout } = call.options;
  const { httpFailures } = work.runtime;
  onTimeout(work, timeout, () => {
    const xhrStatus = timeoutStatus(timeout);
    const failure = localResponse(call, null, { status: -1, statusText: '', xhrStatus });
    work.timedOut = httpFailures.isTimeLimit(timeout);
    if (!work.timedOut) httpFailures.markAborted(failure.config);
    fail(failure, work.timedOut);
  });
}

function hasData(value: unknown): value is Dictionary {
  return isObject(value) && 'data' in value;
}

/**
 * Whether what the interceptors gave is still a response, not the data of one. An object with no more
 * than `data` counts as a response, unless it could be the body, or a part of it, that has that field.
 */
export function isResponse(result: unknown, body: unknown): result is Response {
  if (!hasData(result)) return false;
  if (isFunction(result.headers) || !isObject(body) || result.data === body) return true;
  return !hasData(body) && !Object.keys(body).some((name) => hasData(body[name]));
}
