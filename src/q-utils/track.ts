import type { IPromise } from 'angular';
import { DURATION, readOptions } from '../core/args';
import { isCanceled } from '../core/errors';
import type { Runtime } from '../core/runtime';
import { after, createWork, type Work } from '../core/work';
import type { Tracked, TrackerOptions } from './types';

export function track(runtime: Runtime, _: string, awaitable: unknown): Tracked<unknown> {
  const state = {
    pending: true,
    value: undefined as unknown,
    error: undefined as unknown,
    promise: runtime.from(awaitable),
  };
  state.promise.then(
    (value) => {
      state.pending = false;
      state.value = value;
    },
    (reason) => {
      state.pending = false;
      if (!isCanceled(reason)) state.error = reason;
    },
  );
  return state;
}

export function tracker(runtime: Runtime, where: string, options?: TrackerOptions): object {
  const settings = readOptions(where, options, {
    activationDelay: DURATION,
    minDuration: DURATION,
  });
  const state = { active: false, add };
  // Unsettled work holds the spinner, and so does `minDuration` until it has passed.
  let holds = 0;
  // Owns the timers from the first hold until the last is released.
  let busy: Work;

  function activate(): void {
    state.active = true;
    runtime.digestSoon();
    if (!settings.minDuration) return;
    holds++;
    after(busy, settings.minDuration, release);
  }

  function release(): void {
    if (--holds) return;
    busy.resolve();
    state.active = false;
  }

  function add(awaitable: unknown): IPromise<unknown> {
    if (!holds++) {
      busy = createWork(runtime);
      if (settings.activationDelay) after(busy, settings.activationDelay, activate);
      else activate();
    }
    return runtime.from(awaitable).finally(release);
  }

  return state;
}
