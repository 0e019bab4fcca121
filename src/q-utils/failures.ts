import { check, either, FUNCTION } from '../core/args';
import type { Runtime } from '../core/runtime';
import { type Callback, isFunction, isNumber, propertyOf } from '../core/values';

const listOf = (match: unknown): unknown[] => ([] as unknown[]).concat(match);

const FAILURE_MATCH = either(FUNCTION, ['statuses', (match) => listOf(match).every(isNumber)]);

function matches(match: unknown, reason: unknown): unknown {
  if (!isFunction(match)) return listOf(match).indexOf(propertyOf(reason, 'status')) >= 0;
  const isErrorClass = match === (Error as unknown) || match.prototype instanceof Error;
  return isErrorClass ? reason instanceof match : match(reason);
}

export function rejectIf(
  runtime: Runtime,
  where: string,
  predicate: Callback,
  toReason?: Callback,
): Callback {
  check(where, 'predicate', predicate, FUNCTION);
  if (toReason !== undefined) check(where, 'toReason', toReason, FUNCTION);
  return (value) =>
    runtime.guard(() =>
      predicate(value) ? runtime.$q.reject(toReason ? toReason(value) : value) : value,
    );
}

export function catchIf(
  runtime: Runtime,
  where: string,
  match: unknown,
  handler: Callback,
): Callback {
  check(where, 'match', match, FAILURE_MATCH);
  check(where, 'handler', handler, FUNCTION);
  return (reason) =>
    runtime.guard(() =>
      matches(match, reason) ? runtime.from(handler(reason)) : runtime.$q.reject(reason),
    );
}
