import { isPlainObject } from '../util/values';
import { CanceledError, isCanceled, TimeoutError } from '../work/errors';
import type { Runtime } from '../work/runtime';
import type { CancelOptions, Task, TaskContext } from '../work/types';
import { async } from './async';
import { fromGiven } from './awaitables';
import type { MapOptions } from './batch';
import { exclusive, inOrder, latest } from './call-policies';
import type { Collection, ItemOf, KeyOf } from './collections';
import { all, allSettled, any, race } from './combine';
import { catchIf, isHttpError, rejectIf } from './failures';
import { keepLatest } from './keep-latest';
import { loader } from './loader';
import { create, promisify, tryTask } from './make';
import { map } from './map';
import { once } from './once';
import { poll } from './poll';
import { queue } from './queue';
import { parallel, sequence, type SequenceOptions, waterfall } from './steps';
import { delay, retry, timeout } from './time';
import { track, tracker } from './track';
import type { QUtils } from './types';

export function createQUtils(runtime: Runtime): QUtils {
  /** For those that sit beside `map` but take no options, and so could never be cancelled. */
  function withoutOptions<C>(where: string, collection: C, options: unknown): C {
    if (isPlainObject(options))
      Object.keys(options).forEach((name) => runtime.warnUnknown(where, name, ['none']));
    return collection;
  }

  return {
    from: (awaitable) => fromGiven(runtime, 'from', awaitable),
    try: (task, options) => tryTask(runtime, task, options),
    create: (executor) => create(runtime, executor),
    promisify: (fn, thisArg) => promisify(runtime, fn, thisArg),
    async: (generatorFn, options) => async(runtime, generatorFn, options),

    all: <C>(collection: C, options?: unknown) =>
      all(runtime, withoutOptions('all', collection, options)),
    any: <C>(collection: C, options?: unknown) =>
      any(runtime, withoutOptions('any', collection, options)),
    race: <C>(collection: C, options?: unknown) =>
      race(runtime, withoutOptions('race', collection, options)),
    allSettled: <C>(collection: C, options?: unknown) =>
      allSettled(runtime, withoutOptions('allSettled', collection, options)),
    map: <C extends Collection, T>(
      collection: C,
      task: (item: ItemOf<C>, key: KeyOf<C>, context: TaskContext) => T,
      options?: MapOptions,
    ) => map(runtime, collection, task, options),
    parallel: <Tasks>(tasks: Tasks, options?: MapOptions) => parallel(runtime, tasks, options),
    sequence: <Steps>(tasks: Steps, options?: SequenceOptions) => sequence(runtime, tasks, options),
    waterfall: <Steps, Initial>(tasks: Steps, options?: SequenceOptions<Initial>) =>
      waterfall(runtime, tasks, options),

    delay: (ms, options) => delay(runtime, ms, options),
    timeout: <T>(subject: Task<T> | T, ms: number, options?: CancelOptions) =>
      timeout(runtime, subject, ms, options),
    retry: (task, options) => retry(runtime, task, options),
    poll: (task, options) => poll(runtime, task, options),

    latest: (task, options) => latest(runtime, task, options),
    keepLatest: (task, options) => keepLatest(runtime, task, options),
    exclusive: (task, options) => exclusive(runtime, task, options),
    queue: (task, options) => queue(runtime, task, options),
    inOrder: (task, options) => inOrder(runtime, task, options),

    once: (fn, options) => once(runtime, fn, options),
    loader: (sources) => loader(runtime, sources),

    track: (awaitable) => track(runtime, awaitable),
    tracker: (options) => tracker(runtime, options),
    rejectIf: (predicate, toReason) => rejectIf(runtime, predicate, toReason),
    catchIf: <T, Failure>(match: unknown, handler: (reason: Failure) => T) =>
      catchIf(runtime, match, handler),
    isHttpError,
    isCanceled,
    isAborted: (failure) => runtime.httpFailures.isAborted(failure),
    CanceledError,
    TimeoutError,
  };
}
