import type { IPromise } from 'angular';
import { checkTask } from '../util/args';
import { List } from '../util/list';
import { noop } from '../util/values';
import type { Runtime } from '../work/runtime';
import { Scheduler } from '../work/scheduler';
import { after } from '../work/timers';
import type { Resolved } from '../work/types';
import { createWork, onEnd } from '../work/work';
import { LATEST_KINDS, type LatestOptions } from './call-policies';
import { type Call, type CallTask, manage, type Managed } from './managed';

/** A task that runs one call at a time, and keeps only the newest of the calls that wait. */
export interface KeepLatest<Arg, Value> extends Managed<Arg, Value> {
  /**
   * Ends the `debounce` of the waiting calls, for all keys. The promise settles when no call is
   * pending. It rejects if the last call that it waited for, of any key, failed or was cancelled.
   *
   * @example
   * ```js
   * vm.submit = () => autosave.flush().then(publish);
   * ```
   */
  flush(this: void): IPromise<void>;
}

export function keepLatest<Arg, T>(
  runtime: Runtime,
  task: CallTask<Arg, T>,
  options?: LatestOptions<Arg>,
): KeepLatest<Arg, Resolved<T>> {
  const where = 'keepLatest';
  checkTask(where, task);
  const settings = runtime.readOptions(where, options, LATEST_KINDS);
  const { $q } = runtime;
  /** Each unsettled `flush()` has a listener here, which hears of every call that ends. */
  const flushListeners = new Set<(ended: Call) => void>();
  /** For each call in its debounce, the function that ends the debounce. */
  let debounces = new List();

  const calls = manage(runtime, task, {
    where,
    settings,
    needsReturn: true,
    scheduler: new Scheduler(runtime, { concurrency: 1 }),
    admit(call, previous, schedule): void {
      if (previous && !previous.job.started) previous.work.cancel();
      onEnd(call.work, () => flushListeners.forEach((listener) => listener(call)));
      if (settings.debounce) debounce(call, settings.debounce, schedule);
      else schedule(call);
    },
  }) as KeepLatest<Arg, Resolved<T>>;

  function debounce(call: Call, ms: number, schedule: (call: Call) => void): void {
    const wait = createWork(runtime);
    onEnd(wait, debounces.add(wait.resolve));
    onEnd(wait, () => schedule(call));
    onEnd(call.work, wait.resolve);
    after(wait, ms, wait.resolve);
  }

  /** Gives the outcome of each key's last call, once no call is pending. */
  function waitForLastCalls(resolve: (outcomes: IPromise<unknown>) => void): void {
    // The newest call of a key is also the last to end.
    const lastByKey = new Map<string, IPromise<unknown>>();
    flushListeners.add(function listener({ job, work }): void {
      lastByKey.set(job.key, work.promise);
      // The flush passes a failure on later, so `$q` must not report it as unhandled now.
      work.promise.catch(noop);
      if (calls.pending > 0) return;
      const outcomes: IPromise<unknown>[] = [];
      lastByKey.forEach((outcome) => outcomes.push(outcome));
      flushListeners.delete(listener);
      resolve($q.all(outcomes));
    });
  }

  calls.flush = (): IPromise<void> => {
    const flushed: IPromise<unknown> = calls.pending > 0 ? $q(waitForLastCalls) : $q.when();
    // A task that starts now may call again, and that call is not one of these.
    const waiting = debounces;
    debounces = new List();
    waiting.drain();
    return flushed.then(noop);
  };
  return calls;
}
