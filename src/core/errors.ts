import { extend } from './angular';
import { fill } from './values';

type ErrorClass<Instance> = new (message?: string) => Instance;

/** ES5 cannot subclass `Error`, so the constructor makes a real one and sets its prototype. */
function errorClass<Instance>(name: string): ErrorClass<Instance> {
  function NamedError(this: object, message?: string): unknown {
    const error = extend<Error>(new Error(message || name), { name });
    return Object.setPrototypeOf(error, Object.getPrototypeOf(this) as object);
  }
  Object.setPrototypeOf(NamedError.prototype, Error.prototype);
  return fill(NamedError as never, ['name'], () => name) as never;
}

/** The reason of work that was cancelled. It is never logged as an unhandled rejection. */
export interface CanceledError extends Error {
  /** Tells it from other errors. */
  name: 'CanceledError';
}
/** The class of that reason. */
export const CanceledError: new (message?: string) => CanceledError = errorClass('CanceledError');

/** The reason of work that took longer than `$qUtils.timeout` allowed. */
export interface TimeoutError extends Error {
  /** Tells it from other errors. */
  name: 'TimeoutError';
}
/** The class of that reason. */
export const TimeoutError: new (message?: string) => TimeoutError = errorClass('TimeoutError');

export function isCanceled(reason: unknown): reason is CanceledError {
  return reason instanceof CanceledError;
}

export function aggregateError(where: string, errors: unknown[]): Error {
  const message = where + ': ' + errors.length + ' failed';
  return extend(new Error(message), { name: 'AggregateError', errors });
}
