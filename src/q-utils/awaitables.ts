import type { IPromise } from 'angular';
import { isFunction, isPromised } from '../util/values';
import type { Runtime } from '../work/runtime';
import type { Resolved } from '../work/types';

/** As `runtime.from`, for an awaitable that the app gave. A function there is usually a forgotten call. */
export function fromGiven<T>(runtime: Runtime, where: string, awaitable: T): IPromise<Resolved<T>> {
  if (isFunction(awaitable) && !isPromised(awaitable)) {
    runtime.warnOnce(
      `[$qUtils:slip] ${where}: got a function in place of a promise. Call the function, and pass its result`,
    );
  }
  return runtime.from(awaitable);
}
