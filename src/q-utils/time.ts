import type { IPromise } from 'angular';
import { ANYTHING, check, checkTask, DURATION } from '../util/args';
import { CANCELABLE } from '../util/options';
import { isFunction, isPromised, noop } from '../util/values';
import {
  readRetryPolicy,
  type RetryContext,
  type RetryPolicy,
  runWithRetries,
} from '../work/retry';
import type { Runtime } from '../work/runtime';
import { runTask, waitFor } from '../work/tasks';
import { after, limitTime } from '../work/timers';
import type { CancelOptions, Resolved, Task } from '../work/types';
import { createWork } from '../work/work';

/** Options of `delay`. */
export interface DelayOptions<Value = unknown> extends CancelOptions {
  /** The value that the promise fulfils with. */
  value?: Value;
}

/** Options of `retry`. */
export interface RetryOptions extends RetryPolicy, CancelOptions {}

export function delay<T>(
  runtime: Runtime,
  ms: number,
  options?: DelayOptions<T>,
): IPromise<Resolved<T>> {
  check('delay', 'ms', ms, DURATION);
  const settings = runtime.readOptions('delay', options, { value: ANYTHING, ...CANCELABLE });
  const work = createWork<Resolved<T>>(runtime, settings);
  const value = isPromised(settings.value) ? runtime.from(settings.value) : undefined;
  // Its failure is passed on after the wait, and is not unhandled until then.
  value?.catch(noop);
  after(work, ms, () => waitFor(work, value ?? settings.value));
  return work.promise;
}

export function timeout<T>(
  runtime: Runtime,
  subject: Task<T> | T,
  ms: number,
  options?: CancelOptions,
): IPromise<Resolved<T>> {
  check('timeout', 'ms', ms, DURATION);
  const work = createWork<Resolved<T>>(runtime, runtime.readOptions('timeout', options));
  if (isFunction(subject)) runTask(work, subject, undefined, 'timeout');
  else waitFor(work, subject);
  limitTime(work, ms);
  return work.promise;
}

export function retry<T>(
  runtime: Runtime,
  task: (context: RetryContext) => T,
  options?: RetryOptions,
): IPromise<Resolved<T>> {
  checkTask('retry', task);
  const policy = readRetryPolicy(runtime, 'retry', options, CANCELABLE);
  const work = createWork<Resolved<T>>(runtime, policy);
  runWithRetries(work, (context) => runtime.missingReturns.call('retry', task, context), policy);
  return work.promise;
}
