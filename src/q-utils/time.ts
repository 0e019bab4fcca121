import type { IPromise } from 'angular';
import { check, checkTask, DURATION, readOptions } from '../core/args';
import { TimeoutError } from '../core/errors';
import { readRetryPolicy, runWithRetries } from '../core/retry';
import type { Runtime } from '../core/runtime';
import type { CancelOptions, RetryContext } from '../core/types';
import { isFunction } from '../core/values';
import { after, createWork, runTask, waitFor } from '../core/work';
import type { DelayOptions, RetryOptions } from './types';

export function delay(
  runtime: Runtime,
  where: string,
  ms: number,
  options?: DelayOptions,
): IPromise<unknown> {
  check(where, 'ms', ms, DURATION);
  const settings = readOptions(where, options);
  const work = createWork(runtime, settings);
  after(work, ms, () => waitFor(work, settings.value));
  return work.promise;
}

export function timeout(
  runtime: Runtime,
  where: string,
  subject: unknown,
  ms: number,
  options?: CancelOptions,
): IPromise<unknown> {
  check(where, 'ms', ms, DURATION);
  const work = createWork(runtime, readOptions(where, options));
  if (isFunction(subject)) runTask(work, subject);
  else waitFor(work, subject);
  after(work, ms, () => work.reject(new TimeoutError('timeout after ' + ms + ' ms')));
  return work.promise;
}

export function retry(
  runtime: Runtime,
  where: string,
  task: (context: RetryContext) => unknown,
  options?: RetryOptions,
): IPromise<unknown> {
  checkTask(where, task);
  const policy = readRetryPolicy(where, options);
  const work = createWork(runtime, policy);
  runWithRetries(work, task, policy);
  return work.promise;
}
