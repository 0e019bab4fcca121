import type { IPromise } from 'angular';
import { DURATION } from '../util/args';
import { isCanceled } from '../work/errors';
import type { Runtime } from '../work/runtime';
import { after } from '../work/timers';
import type { Resolved } from '../work/types';
import { createWork, type Work } from '../work/work';
import { fromGiven } from './awaitables';

/** The live state of some work, for a template. */
export interface Tracked<Value> {
  /** Whether work is in progress. */
  readonly pending: boolean;
  /** The latest result. */
  readonly value: Value | undefined;
  /** The latest failure. */
  readonly error: unknown;
  /** A `$q` promise of the result. */
  readonly promise: IPromise<Value>;
}

/** Options of `tracker`. */
export interface TrackerOptions {
  /** How long work must last before `active` turns on, in ms. Default 0. */
  activationDelay?: number;
  /** How long `active` then stays on at least, in ms. Default 0. */
  minDuration?: number;
}

/** One spinner for many requests. */
export interface Tracker {
  /** Whether to show the spinner. */
  readonly active: boolean;
  /**
   * Keeps the spinner on until this promise settles, and returns the promise's outcome.
   *
   * @example
   * ```js
   * vm.spinner.add($http.get('/orders')).then(show, showError);
   * ```
   */
  add<T>(awaitable: T): IPromise<Resolved<T>>;
}

export function track<T>(runtime: Runtime, awaitable: T): Tracked<Resolved<T>> {
  const state = {
    pending: true,
    value: undefined as Resolved<T> | undefined,
    error: undefined as unknown,
    promise: fromGiven(runtime, 'track', awaitable),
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

export function tracker(runtime: Runtime, options?: TrackerOptions): Tracker {
  const settings = runtime.readOptions('tracker', options, {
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
    holds--;
    if (holds > 0) return;
    busy.resolve();
    state.active = false;
  }

  function add<T>(awaitable: T): IPromise<Resolved<T>> {
    holds++;
    if (holds === 1) {
      busy = createWork(runtime);
      if (settings.activationDelay) after(busy, settings.activationDelay, activate);
      else activate();
    }
    return fromGiven(runtime, 'tracker', awaitable).finally(release);
  }

  return state;
}
