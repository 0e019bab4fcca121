import type { IDeferred, IPromise, IQService } from 'angular';
import { noop } from '../../util/values';

export type Result = { value: unknown } | { failure: unknown };

/** A deferred whose rejection is never reported as unhandled, since `error` shows the failure. */
export function quietDeferred<T>($q: IQService): IDeferred<T> {
  const deferred = $q.defer<T>();
  deferred.promise.catch(noop);
  return deferred;
}

export function settle(deferred: IDeferred<unknown>, result: Result): void {
  if ('value' in result) deferred.resolve(result.value);
  else deferred.reject(result.failure);
}

function isSameResult(one: Result, other: Result): boolean {
  if ('value' in one) return 'value' in other && one.value === other.value;
  return 'failure' in other && one.failure === other.failure;
}

interface Waiter {
  deferred: IDeferred<unknown>;
  /** `settledUpTo` is the tick at which the request that has just ended was sent. */
  isDone(settledUpTo: number): boolean;
}

/** The promises of one live query. A promise is made only when the app asks for it. */
export class Promises {
  private waiters: Waiter[] = [];
  private nextPromise: IPromise<unknown> | undefined;
  private lastSettled: { promise: IPromise<unknown>; result: Result } | undefined;

  constructor(
    private $q: IQService,
    /** Called only if a promise needs the result, since making a `CanceledError` is slow. */
    private getResult: () => Result,
  ) {}

  /** A promise of the first outcome that passes a test. */
  when(isDone: Waiter['isDone']): IPromise<unknown> {
    const deferred = quietDeferred(this.$q);
    this.waiters.push({ deferred, isDone });
    return deferred.promise;
  }

  ofNextOutcome(): IPromise<unknown> {
    return (this.nextPromise ??= this.when(() => true));
  }

  /** Returns the same promise for as long as the result stays the same, so that it can be watched. */
  ofCurrentResult(): IPromise<unknown> {
    const result = this.getResult();
    if (!this.lastSettled || !isSameResult(this.lastSettled.result, result)) {
      const deferred = quietDeferred(this.$q);
      settle(deferred, result);
      this.lastSettled = { promise: deferred.promise, result };
    }
    return this.lastSettled.promise;
  }

  onOutcome(settledUpTo: number): void {
    if (this.waiters.length === 0) return;
    const result = this.getResult();
    this.lastSettled = this.nextPromise && { promise: this.nextPromise, result };
    this.nextPromise = undefined;
    this.waiters = this.waiters.filter(({ deferred, isDone }) => {
      const isMet = isDone(settledUpTo);
      if (isMet) settle(deferred, result);
      return !isMet;
    });
  }
}
