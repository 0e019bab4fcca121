import type { IDeferred, IPromise, IQService } from 'angular';
import { noop } from '../util/values';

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

interface Waiter {
  deferred: IDeferred<unknown>;
  isMetBy(sequence: number, result: Result): boolean;
}

/** The promises of one live query. They are made only when somebody wants one. */
export class Promises {
  private waiters: Waiter[] = [];
  private next: IPromise<unknown> | undefined;
  private last: IPromise<unknown> | undefined;

  constructor(private $q: IQService) {}

  /** The first outcome that meets a test. */
  when(isMetBy: Waiter['isMetBy']): IPromise<unknown> {
    const deferred = quietDeferred(this.$q);
    this.waiters.push({ deferred, isMetBy });
    return deferred.promise;
  }

  ofNext(): IPromise<unknown> {
    return (this.next ??= this.when(() => true));
  }

  ofLast(result: Result): IPromise<unknown> {
    if (!this.last) {
      const deferred = quietDeferred(this.$q);
      settle(deferred, result);
      this.last = deferred.promise;
    }
    return this.last;
  }

  /** The value has changed, with no request. */
  forgetLast(): void {
    this.last = undefined;
  }

  /** `result` is called only if somebody waits, as making an error is slow. */
  settle(sequence: number, result: () => Result): void {
    this.last = this.next;
    this.next = undefined;
    if (this.waiters.length === 0) return;
    const outcome = result();
    this.waiters = this.waiters.filter(({ deferred, isMetBy }) => {
      const isMet = isMetBy(sequence, outcome);
      if (isMet) settle(deferred, outcome);
      return !isMet;
    });
  }
}
