import type { IPromise } from 'angular';
import { badArgument, checkTask, DURATION, FUNCTION, LIMIT } from '../util/args';
import { contentKey } from '../util/content-key';
import { watchForOtherListeners } from '../util/angular-private';
import { type Entry, Store } from '../util/store';
import { isFunction, isPlainObject, isResource, isThenable, noop } from '../util/values';
import { Context } from '../work/context';
import type { Runtime } from '../work/runtime';
import { waitFor } from '../work/tasks';
import type { Resolved } from '../work/types';
import { createWork } from '../work/work';

/** Options of `once`. */
export interface OnceOptions<Args extends unknown[] = unknown[]> {
  /** How long a result is used after it arrives, in ms. Default `Infinity`. */
  ttl?: number;
  /** Returns the value to compare instead of the arguments. */
  key?(...args: Args): unknown;
  /** The most results to keep. The least recently used goes first. Default 1000. */
  capacity?: number;
}

/** A `$resource` result as it is, and anything else as a promise. */
export type Shared<Result> = [Result] extends [{ $promise: PromiseLike<unknown> }]
  ? Result
  : IPromise<Resolved<Result>>;

/** A function that loads once for each distinct list of arguments. */
export interface Once<Args extends unknown[], Result> {
  /**
   * Returns the shared result, and loads it if there is none.
   *
   * @example
   * ```js
   * getUser(7).then(show);
   * ```
   */
  (...args: Args): Shared<Result>;
  /**
   * Forgets the result for these arguments.
   *
   * @example
   * ```js
   * vm.onSaved = (user) => getUser.invalidate(user.id);
   * ```
   */
  invalidate(...args: Args): void;
  /**
   * Loads again now. Later callers get the new result.
   *
   * @example
   * ```js
   * getUser.refresh(7).then(show);
   * ```
   */
  refresh(...args: Args): Shared<Result>;
  /**
   * Forgets every result.
   *
   * @example
   * ```js
   * vm.onLogout = () => getUser.clear();
   * ```
   */
  clear(): void;
}

export interface SharedResult extends Entry {
  /** What the callers get: a promise, or a live `$resource` result. */
  result: unknown;
  /** The `this` that it was loaded with. */
  receiver?: unknown;
}

/** Calls `load` as the new entry for `key`. A success is kept and a failure forgotten. */
export function share(
  runtime: Runtime,
  store: Store<SharedResult>,
  key: string,
  load: () => unknown,
  onForgotten?: (key: string) => void,
): SharedResult {
  // Callers get a promise that we do not listen to, so `$q` still reports a failure they all ignore.
  const work = createWork(runtime);
  const entry = store.add({ key, result: work.promise });
  const loading = runtime.guard(load);
  let isHandledElsewhere: (() => boolean) | undefined;
  waitFor(work, loading, {
    onValue(value): void {
      store.keep(entry);
      work.resolve(value);
    },
    onError(reason): void {
      if (store.drop(entry)) onForgotten?.(key);
      if (isHandledElsewhere?.()) work.promise.catch(noop);
      work.reject(reason);
    },
  });
  if (isResource(loading)) {
    // The action's own error callback listens to the `$promise` that ours replaces.
    isHandledElsewhere = watchForOtherListeners(loading.$promise);
    loading.$promise = work.promise;
    runtime.sharedResources.set(loading, true);
    entry.result = loading;
  }
  return entry;
}

/** Whether an argument is a function, or holds one as `{ success }` does. */
function mayBeCallback(arg: unknown): boolean {
  if (!isPlainObject(arg) || isThenable(arg)) return isFunction(arg);
  return Object.keys(arg).some((name) => name !== 'toJSON' && isFunction(arg[name]));
}

function keyOfArguments(args: unknown[]): string {
  try {
    return contentKey('once', args);
  } catch (error) {
    if (args.some((arg) => arg instanceof Context)) {
      badArgument('once', "cannot compare a task's context; as a task, write () => load()");
    }
    if (!args.some(mayBeCallback)) throw error;
    // The usual advice, a key, would make the call work and leave the callback out of every hit.
    return badArgument(
      'once',
      'cannot compare a function. A hit never calls a callback, so use the promise that the call ' +
        'gives, or its $promise; give a key only if the function is no callback',
    );
  }
}

export function once<Args extends unknown[], T>(
  runtime: Runtime,
  fn: (...args: Args) => T,
  options?: OnceOptions<Args>,
): Once<Args, T> {
  const where = 'once';
  checkTask(where, fn);
  const settings = runtime.readOptions(where, options, {
    ttl: DURATION,
    key: FUNCTION,
    capacity: LIMIT,
  });
  const store = new Store<SharedResult>(runtime.clock, settings.capacity);
  const keyOf = (args: Args): string =>
    settings.key ? contentKey(where, [settings.key(...args)]) : keyOfArguments(args);
  let lastReceiver: unknown;

  function loadAnew(key: string, receiver: unknown, args: Args): SharedResult {
    lastReceiver = receiver;
    const task = (): T => fn.apply(receiver, args);
    const entry = share(runtime, store, key, () => runtime.missingReturns.call(where, task));
    entry.receiver = receiver;
    return entry;
  }

  function load(this: unknown, ...args: Args): Shared<T> {
    const key = keyOf(args);
    return (store.get(key, settings.ttl) ?? loadAnew(key, this, args)).result as Shared<T>;
  }

  load.invalidate = (...args: Args): void => {
    store.drop(store.peek(keyOf(args)));
  };
  load.refresh = function (this: unknown, ...args: Args): Shared<T> {
    const key = keyOf(args);
    // In `service.load.refresh()`, `this` is `load`. Only an earlier call has seen the service.
    const hasReceiver = this !== load && this !== undefined;
    const receiver = hasReceiver ? this : (store.peek(key)?.receiver ?? lastReceiver);
    return loadAnew(key, receiver, args).result as Shared<T>;
  };
  load.clear = (): void => store.clear();
  return load;
}
