import type { IPromise } from 'angular';
import { ARRAY, check, checkTask, readOptions } from '../core/args';
import type { Runtime } from '../core/runtime';
import type { Task } from '../core/types';
import { type ItemTask, runBatch } from './batch';
import type { MapOptions, SequenceOptions, Step } from './types';

export function map(
  runtime: Runtime,
  where: string,
  collection: unknown,
  task: ItemTask<unknown>,
  options?: MapOptions,
): IPromise<unknown> {
  checkTask(where, task);
  return runBatch(runtime, where, collection, task, options);
}

export function parallel(
  runtime: Runtime,
  where: string,
  tasks: unknown,
  options?: MapOptions,
): IPromise<unknown> {
  return runBatch<Task>(runtime, where, tasks, (task, _, context) => task(context), options, true);
}

/** `sequence`, and `waterfall`, which differs only in what it gives. */
export function inSequence(
  runtime: Runtime,
  where: string,
  tasks: unknown,
  options?: SequenceOptions,
): IPromise<unknown> {
  check(where, 'tasks', tasks, ARRAY);
  const settings = readOptions(where, options);
  let previous = settings.initial;
  return runBatch<Step>(
    runtime,
    where,
    tasks,
    (step, _, context) => step(previous, context),
    { concurrency: 1, cancelOn: settings.cancelOn },
    true,
    (value) => (previous = value),
  ).then((results) => (where === 'waterfall' ? previous : results));
}
