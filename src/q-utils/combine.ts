import type { IPromise } from 'angular';
import type { Dictionary } from '../util/values';
import { aggregateError } from '../work/errors';
import type { Runtime } from '../work/runtime';
import { waitFor } from '../work/tasks';
import type { Resolved } from '../work/types';
import { createWork, type Work } from '../work/work';
import { itemsOf, runBatch } from './batch';
import { type ItemOf, keysOf } from './collections';

/** One outcome of `allSettled`. */
export type Settled<T> =
  { status: 'fulfilled'; value: T } | { status: 'rejected'; reason: unknown };

// These take awaitables, not tasks. Passing each through `from` keeps a `$resource` from being aborted.

export function all<C>(
  runtime: Runtime,
  collection: C,
): IPromise<{ -readonly [Key in keyof C]: Resolved<C[Key]> }> {
  const where = 'all';
  return runBatch(runtime, { where, items: itemsOf(where, collection), task: runtime.from });
}

export function allSettled<C>(
  runtime: Runtime,
  collection: C,
): IPromise<{ -readonly [Key in keyof C]: Settled<Resolved<C[Key]>> }> {
  const where = 'allSettled';
  const settle = (item: unknown): IPromise<Settled<unknown>> =>
    runtime.from(item).then(
      (value) => ({ status: 'fulfilled' as const, value }),
      (reason: unknown) => ({ status: 'rejected' as const, reason }),
    );
  return runBatch(runtime, { where, items: itemsOf(where, collection), task: settle });
}

/** Fulfils `work` with the first value, and rejects it if there can be none. Gives the count. */
function awaitFirstValue(
  work: Work,
  where: string,
  collection: unknown,
  onError: (reason: unknown, index: number) => void,
): number {
  const keys = keysOf(where, collection);
  if (!keys.length) work.reject(aggregateError(where, []));
  keys.forEach((key, index) =>
    waitFor(work, (collection as Dictionary)[key], {
      onValue: work.resolve,
      onError: (reason) => onError(reason, index),
    }),
  );
  return keys.length;
}

export function any<C>(runtime: Runtime, collection: C): IPromise<Resolved<ItemOf<C>>> {
  const work = createWork<Resolved<ItemOf<C>>>(runtime);
  const errors: unknown[] = [];
  let failed = 0;
  const total = awaitFirstValue(work, 'any', collection, (reason, index) => {
    errors[index] = reason;
    failed++;
    if (failed === total) work.reject(aggregateError('any', errors));
  });
  return work.promise;
}

export function race<C>(runtime: Runtime, collection: C): IPromise<Resolved<ItemOf<C>>> {
  const work = createWork<Resolved<ItemOf<C>>>(runtime);
  awaitFirstValue(work, 'race', collection, work.reject);
  return work.promise;
}
