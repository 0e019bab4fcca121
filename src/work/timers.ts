import { LONGEST_TIMER } from '../util/args';
import { isPromised } from '../util/values';
import { TimeoutError } from './errors';
import { onEnd, type Work } from './work';

export interface TimerOptions {
  /** Whether a digest follows the callback. Default `true`. */
  digest?: boolean;
}

/** For a timer that calls back `$http`, which runs a digest itself. */
export const NO_DIGEST: TimerOptions = { digest: false };

/** Starts a timer, unless `ms` is `Infinity`. */
export function after(work: Work, ms: number, fn: () => void, options?: TimerOptions): void {
  if (work.ended || ms === Infinity) return;
  const $timeout = work.runtime.get('$timeout');
  const fire = (): void => {
    withdraw();
    fn();
  };
  const timer = $timeout(fire, Math.min(ms, LONGEST_TIMER), options?.digest);
  const withdraw = onEnd(work, () => $timeout.cancel(timer));
}

/** Rejects the work with a `TimeoutError` if it lasts `ms`. */
export function limitTime(work: Work, ms: number): void {
  after(work, ms, () => {
    work.timedOut = true;
    work.reject(new TimeoutError(`timeout after ${ms} ms`));
  });
}

/** Calls `fn` when a `timeout` of the kind that `$http` takes is up. 0 means none. */
export function onTimeout(
  work: Work,
  timeout: unknown,
  fn: () => void,
  options?: TimerOptions,
): void {
  if (isPromised(timeout)) onEnd(work, work.runtime.lifetime(timeout as object).onEnd(fn));
  else if (timeout && Number(timeout) > 0) after(work, Number(timeout), fn, options);
}
