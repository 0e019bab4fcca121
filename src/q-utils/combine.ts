import type { IPromise } from 'angular';
import { aggregateError } from '../work/errors';
import type { Runtime } from '../work/runtime';
import { waitFor } from '../work/tasks';
import type { Resolved } from '../work/types';
import type { Work } from '../work/work';
import { fromGiven } from './awaitables';
import { runBatch } from './batch';
import { type ItemOf, itemsOf, workOn } from './collections';

/** One outcome of `allSettled`. */
export type Settled<T> =
  { status: 'fulfilled'; value: T } | { status: 'rejected'; reason: unknown };

/** What `all` returns for a collection. */
export type AllValues<C> = { -readonly [Key in keyof C]: Resolved<C[Key]> };

/** What `allSettled` returns for a collection. */
export type AllOutcomes<C> = { -readonly [Key in keyof C]: Settled<Resolved<C[Key]>> };

// These take awaitables, not tasks. Passing each through `from` keeps a `$resource` from being aborted.

export function all<C>(runtime: Runtime, collection: C): IPromise<AllValues<C>> {
  const where = 'all';
  return runBatch(runtime, { where, collection, task: (item) => fromGiven(runtime, where, item) });
}

export function allSettled<C>(runtime: Runtime, collection: C): IPromise<AllOutcomes<C>> {
  const where = 'allSettled';
  const settle = (item: unknown): IPromise<Settled<unknown>> =>
    fromGiven(runtime, where, item).then(
      (value) => ({ status: 'fulfilled' as const, value }),
      (reason: unknown) => ({ status: 'rejected' as const, reason }),
    );
  return runBatch(runtime, { where, collection, task: settle });
}

/** Fulfils with the first value, and rejects if there can be none. */
function firstValue<Value>(
  runtime: Runtime,
  where: string,
  collection: unknown,
  onError: (work: Work, reason: unknown, index: number, total: number) => void,
): IPromise<Value> {
  return workOn(runtime, {
    where,
    collection,
    read: (arrived) => itemsOf(where, arrived),
    start(work, { keys, slots }): void {
      if (!keys.length) work.reject(aggregateError(where, []));
      keys.forEach((key, index) =>
        waitFor(work, fromGiven(runtime, where, slots[key]), {
          onValue: work.resolve,
          onError: (reason) => onError(work, reason, index, keys.length),
        }),
      );
    },
  });
}

export function any<C>(runtime: Runtime, collection: C): IPromise<Resolved<ItemOf<C>>> {
  const errors: unknown[] = [];
  let failed = 0;
  return firstValue(runtime, 'any', collection, (work, reason, index, total) => {
    errors[index] = reason;
    failed++;
    if (failed === total) work.reject(aggregateError('any', errors));
  });
}

export function race<C>(runtime: Runtime, collection: C): IPromise<Resolved<ItemOf<C>>> {
  return firstValue(runtime, 'race', collection, (work, reason) => work.reject(reason));
}
