import type { IHttpResponse, IPromise } from 'angular';
import { check, either, FUNCTION, kind } from '../util/args';
import { isSuccess } from '../util/http';
import { hasMethod, isFunction, isNumber, isObject, listOf, propertyOf } from '../util/values';
import type { Runtime } from '../work/runtime';
import type { Resolved } from '../work/types';

/** An HTTP status, a list of them, or a predicate. */
export type FailureMatch = number | readonly number[] | { test(reason: unknown): unknown }['test'];

const STATUSES = kind('statuses', (match) => listOf(match).every(isNumber));
const FAILURE_MATCH = either(FUNCTION, STATUSES);

function matches(match: unknown, reason: unknown): unknown {
  if (!isFunction(match)) return listOf(match).indexOf(propertyOf(reason, 'status')) >= 0;
  const isErrorClass = match === (Error as unknown) || match.prototype instanceof Error;
  return isErrorClass ? reason instanceof match : match(reason);
}

export function isHttpError<Data, Status extends number>(
  failure: unknown,
  status?: Status | readonly Status[],
): failure is IHttpResponse<Data> & { status: Status } {
  if (status !== undefined) check('isHttpError', 'status', status, STATUSES);
  return (
    hasMethod(failure, 'headers') &&
    isObject(propertyOf(failure, 'config')) &&
    isNumber(propertyOf(failure, 'status')) &&
    !isSuccess(propertyOf(failure, 'status')) &&
    (status === undefined || !!matches(status, failure))
  );
}

export function rejectIf<T>(
  runtime: Runtime,
  predicate: (value: T) => unknown,
  toReason?: (value: T) => unknown,
): (value: T) => T | IPromise<never> {
  check('rejectIf', 'predicate', predicate, FUNCTION);
  if (toReason !== undefined) check('rejectIf', 'toReason', toReason, FUNCTION);
  return (value) =>
    runtime.guard(() =>
      predicate(value) ? runtime.$q.reject(toReason ? toReason(value) : value) : value,
    );
}

export function catchIf<T, Failure>(
  runtime: Runtime,
  match: unknown,
  handler: (reason: Failure) => T,
): (reason: unknown) => IPromise<Resolved<T>> {
  check('catchIf', 'match', match, FAILURE_MATCH);
  check('catchIf', 'handler', handler, FUNCTION);
  return (reason) =>
    runtime.guard(() =>
      matches(match, reason) ? runtime.from(handler(reason as Failure)) : runtime.$q.reject(reason),
    );
}
