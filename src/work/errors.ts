import { angular } from '../util/angular';

type ErrorClass<Instance> = new (message?: string) => Instance;

/** ES5 cannot subclass `Error`, so the constructor makes a real one and sets its prototype. */
function errorClass<Instance>(name: string): ErrorClass<Instance> {
  function NamedError(this: object, message?: string): unknown {
    const error = new Error(message || name);
    error.name = name;
    return Object.setPrototypeOf(error, Object.getPrototypeOf(this) as object);
  }
  Object.setPrototypeOf(NamedError.prototype, Error.prototype);
  Object.defineProperty(NamedError, 'name', { value: name });
  return NamedError as unknown as ErrorClass<Instance>;
}

/** The reason of work that was cancelled. It is never logged as an unhandled rejection. */
export interface CanceledError extends Error {
  /** Tells it from other errors. */
  name: 'CanceledError';
}
/** The class of that reason. */
export const CanceledError: new (message?: string) => CanceledError = errorClass('CanceledError');

/** The reason of work that took longer than `$qUtils.timeout` or `attemptTimeout` allowed. */
export interface TimeoutError extends Error {
  /** Tells it from other errors. */
  name: 'TimeoutError';
}
/** The class of that reason. */
export const TimeoutError: new (message?: string) => TimeoutError = errorClass('TimeoutError');

export function isCanceled(reason: unknown): reason is CanceledError {
  return reason instanceof CanceledError;
}

/** Where nothing but cancellations failed, it counts as a cancellation itself. */
export function aggregateError(where: string, errors: unknown[]): Error {
  const Class = errors.length > 0 && errors.every(isCanceled) ? CanceledError : Error;
  const error = new Class(`${where}: ${errors.length} failed`);
  return angular.extend(error, { name: 'AggregateError', errors });
}
