import type { IPromise } from 'angular';
import { checkTask } from '../util/args';
import { promiseIn } from '../util/values';
import type { Runtime } from '../work/runtime';
import { runTask } from '../work/tasks';
import type { CancelOptions, Resolved, Task } from '../work/types';
import { createWork, type Handler, step } from '../work/work';

export function tryTask<T>(
  runtime: Runtime,
  task: Task<T>,
  options?: CancelOptions,
): IPromise<Resolved<T>> {
  checkTask('try', task);
  const work = createWork<Resolved<T>>(runtime, runtime.readOptions('try', options));
  runTask(work, task);
  return work.promise;
}

export function create<T>(
  runtime: Runtime,
  executor: (resolve: Handler, reject: Handler, notify: Handler) => unknown,
): IPromise<T> {
  checkTask('create', executor);
  const work = createWork<T>(runtime);
  step(work, () => executor((value) => work.resolve(promiseIn(value)), work.reject, work.notify));
  return work.promise;
}

export function promisify<Args extends unknown[], T>(
  runtime: Runtime,
  fn: (...args: [...Args, (error: unknown, value?: T) => void]) => unknown,
  thisArg?: unknown,
): (...args: Args) => IPromise<Resolved<T>> {
  checkTask('promisify', fn);
  return function (this: unknown, ...args) {
    return create(runtime, (resolve, reject) => {
      const callback = (error: unknown, value?: T): void =>
        error ? reject(error) : resolve(value);
      fn.call(thisArg === undefined ? this : thisArg, ...args, callback);
    });
  };
}
