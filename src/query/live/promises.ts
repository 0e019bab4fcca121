import type { IDeferred, IPromise, IQService } from 'angular';
import { noop } from '../../util/values';

export type Result = { value: unknown } | { failure: unknown };

/** Its rejection is never reported: the live object holds the failure. */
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
  /** `sequence` is when the request that has ended was sent. */
  isMetBy(sequence: number): boolean;
}

/** The promises of one live query. They are made only when somebody wants one. */
export class Promises {
  private waiters: Waiter[] = [];
  private next: IPromise<unknown> | undefined;
  private last: { promise: IPromise<unknown>; result: Result } | undefined;

  constructor(
    private $q: IQService,
    /** Called only if somebody waits, as making an error is slow. */
    private getResult: () => Result,
  ) {}

  /** The first outcome that passes a test. */
  when(isMetBy: Waiter['isMetBy']): IPromise<unknown> {
    const deferred = quietDeferred(this.$q);
    this.waiters.push({ deferred, isMetBy });
    return deferred.promise;
  }

  ofNext(): IPromise<unknown> {
    return (this.next ??= this.when(() => true));
  }

  /** The same promise for as long as the result is the same. */
  ofCurrent(): IPromise<unknown> {
    const result = this.getResult();
    if (!this.last || !isSameResult(this.last.result, result)) {
      const deferred = quietDeferred(this.$q);
      settle(deferred, result);
      this.last = { promise: deferred.promise, result };
    }
    return this.last.promise;
  }

  onOutcome(sequence: number): void {
    if (this.waiters.length === 0) return;
    const result = this.getResult();
    this.last = this.next && { promise: this.next, result };
    this.next = undefined;
    this.waiters = this.waiters.filter(({ deferred, isMetBy }) => {
      const isMet = isMetBy(sequence);
      if (isMet) settle(deferred, result);
      return !isMet;
    });
  }
}
