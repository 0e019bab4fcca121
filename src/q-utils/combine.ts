import type { IPromise } from 'angular';
import { aggregateError } from '../core/errors';
import type { Runtime } from '../core/runtime';
import type { Dictionary } from '../core/values';
import { createWork, waitFor } from '../core/work';
import { keysOf, runBatch } from './batch';

// These take awaitables, not tasks. Passing each through `from` keeps a `$resource` from being aborted.

export function all(runtime: Runtime, where: string, collection: unknown): IPromise<unknown> {
  return runBatch(runtime, where, collection, runtime.from);
}

export function allSettled(
  runtime: Runtime,
  where: string,
  collection: unknown,
): IPromise<unknown> {
  return runBatch(runtime, where, collection, (item) =>
    runtime.from(item).then(
      (value) => ({ status: 'fulfilled', value }),
      (reason: unknown) => ({ status: 'rejected', reason }),
    ),
  );
}

/** `any`, and `race`, for which one failure is enough. */
export function first(runtime: Runtime, where: string, collection: unknown): IPromise<unknown> {
  const keys = keysOf(where, collection);
  const work = createWork(runtime);
  const errors: unknown[] = [];
  let waiting = keys.length;

  function rejectIfNoneLeft(): void {
    if (!waiting--) work.reject(aggregateError(where, errors));
  }

  keys.forEach((key, index) =>
    waitFor(work, (collection as Dictionary)[key], work.resolve, (reason) => {
      if (where === 'race') work.reject(reason);
      errors[index] = reason;
      rejectIfNoneLeft();
    }),
  );
  rejectIfNoneLeft();
  return work.promise;
}
