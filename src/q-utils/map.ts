import type { IPromise } from 'angular';
import { checkTask } from '../util/args';
import type { Runtime } from '../work/runtime';
import type { Resolved, TaskContext } from '../work/types';
import { type MapOptions, runBatch } from './batch';
import type { Collection, Filled, ItemOf, KeyOf } from './collections';

export function map<C extends Collection, T>(
  runtime: Runtime,
  collection: C,
  task: (item: ItemOf<C>, key: KeyOf<C>, context: TaskContext) => T,
  options?: MapOptions,
): IPromise<Filled<C, Resolved<T>>> {
  const where = 'map';
  checkTask(where, task);
  return runBatch(runtime, { where, collection, task, options });
}
