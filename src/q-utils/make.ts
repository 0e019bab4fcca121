import type { IPromise } from 'angular';
import { checkTask, readOptions } from '../core/args';
import type { Runtime } from '../core/runtime';
import type { CancelOptions, Task } from '../core/types';
import { type Callback, promiseIn } from '../core/values';
import { createWork, type Handler, runTask, step } from '../core/work';

export function tryTask(
  runtime: Runtime,
  where: string,
  task: Task,
  options?: CancelOptions,
): IPromise<unknown> {
  checkTask(where, task);
  const work = createWork(runtime, readOptions(where, options));
  runTask(work, task);
  return work.promise;
}

export function create(
  runtime: Runtime,
  where: string,
  executor: (resolve: Handler, reject: Handler, notify: Handler) => unknown,
): IPromise<unknown> {
  checkTask(where, executor);
  const work = createWork(runtime);
  step(work, () => executor((value) => work.resolve(promiseIn(value)), work.reject, work.notify));
  return work.promise;
}

export function promisify(
  runtime: Runtime,
  where: string,
  fn: Callback,
  thisArg?: unknown,
): Callback {
  checkTask(where, fn);
  return function (this: unknown, ...args: unknown[]): IPromise<unknown> {
    return create(runtime, where, (resolve, reject) => {
      args.push((error: unknown, value: unknown) => (error ? reject(error) : resolve(value)));
      fn.apply(thisArg === undefined ? this : thisArg, args);
    });
  };
}
