import { checkTask, DURATION, FUNCTION, LIMIT, readOptions } from '../core/args';
import { contentKey } from '../core/keys';
import type { Runtime } from '../core/runtime';
import { createStore, type Entry, type Store } from '../core/store';
import { type Callback, isResource, noop } from '../core/values';
import { createWork, waitFor } from '../core/work';
import type { OnceOptions } from './types';

export interface SharedResult extends Entry {
  /** What the callers get: a promise, or a live `$resource` result. */
  result: unknown;
}

/** Calls `load` as the new entry for `key`. A success is kept and a failure forgotten. */
export function share(
  runtime: Runtime,
  store: Store<SharedResult>,
  key: string,
  load: () => unknown,
  onForgotten: (key: string) => void,
): SharedResult {
  // Callers get a promise that we do not listen to, so `$q` still reports a failure they all ignore.
  const work = createWork(runtime);
  const entry = store.add({ key, result: work.promise });
  const loading = runtime.guard(load);
  waitFor(
    work,
    loading,
    (value) => {
      store.keep(entry);
      work.resolve(value);
    },
    (reason) => {
      if (store.drop(entry)) onForgotten(key);
      work.reject(reason);
    },
  );
  if (isResource(loading)) {
    loading.$promise = work.promise;
    runtime.sharedResources.set(loading, true);
    entry.result = loading;
  }
  return entry;
}

export function once(
  runtime: Runtime,
  where: string,
  fn: Callback,
  options?: OnceOptions,
): Callback {
  checkTask(where, fn);
  const settings = readOptions(where, options, {
    ttl: DURATION,
    key: FUNCTION,
    capacity: LIMIT,
  });
  const store = createStore<SharedResult>(settings.capacity);
  const keyOf = (args: unknown[]): string =>
    contentKey(where, settings.key ? [settings.key(...args)] : args);

  function load(this: unknown, ...args: unknown[]): unknown {
    const argsKey = keyOf(args);
    return (
      store.get(argsKey, settings.ttl) ||
      share(runtime, store, argsKey, () => fn.apply(this, args), noop)
    ).result;
  }

  load.invalidate = (...args: unknown[]): void => {
    store.drop(store.peek(keyOf(args)));
  };
  load.refresh = (...args: unknown[]): unknown => {
    load.invalidate(...args);
    return load(...args);
  };
  load.clear = store.clear;
  return load;
}
