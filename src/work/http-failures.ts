import type { IScope } from 'angular';
import { afterDigest, fulfilledValueOf, timeoutStatus } from '../util/angular-private';
import { isObject, propertyOf } from '../util/values';

/** Why a task was told to stop. */
export type StopReason = 'unwanted' | 'timeout';

/** The argument of `$cancelRequest`, with which `$resource` fulfils its request's `timeout`. */
export const UNWANTED = {};

interface Original {
  readonly response: object;
  /** Orders the failures of a request and of an interceptor's repeat of it. */
  readonly sequence: number;
}

/** What the failures of `$http` no longer say once interceptors have had them, or never said. */
export class HttpFailures {
  /** Keeping originals costs each request two ticks, so it starts when a retry first needs them. */
  keepsOriginals = false;
  /** For each `canceled` promise and each signal of a task that was told to stop. */
  readonly stopReasons = new WeakMap<object, StopReason>();
  private abortedConfigs = new WeakMap<object, true>();
  private originals = new WeakMap<object, Original>();
  /** Another failure may be the same text or number, so these hold only for the current digest. */
  private primitiveOriginals = new Map<unknown, Original>();
  private count = 0;

  constructor(private $rootScope: IScope) {}

  /** Whether this `timeout` is up because the library no longer wants the request. */
  isUnwanted(timeout: unknown): boolean {
    return (
      this.stopReasons.get(timeout as object) === 'unwanted' ||
      fulfilledValueOf(timeout) === UNWANTED
    );
  }

  /** Whether this `timeout`, which is up, was a time limit and not a cancellation. */
  isTimeLimit(timeout: unknown): boolean {
    return (
      timeoutStatus(timeout) === 'timeout' || this.stopReasons.get(timeout as object) === 'timeout'
    );
  }

  markAborted(config: object): void {
    this.abortedConfigs.set(config, true);
  }

  isAborted(failure: unknown): boolean {
    return this.abortedConfigs.has(propertyOf(failure, 'config') as object);
  }

  /** Notes a failure on its way into the interceptors. Returns a function for what they make of it. */
  track(response: object): (reshaped: unknown) => void {
    const original = { response: { ...response }, sequence: ++this.count };
    const { primitiveOriginals } = this;
    return (reshaped) => {
      const known = this.find(reshaped);
      if (known && known.sequence > original.sequence) return;
      if (isObject(reshaped)) return void this.originals.set(reshaped, original);
      if (primitiveOriginals.size === 0)
        afterDigest(this.$rootScope, () => primitiveOriginals.clear());
      primitiveOriginals.set(reshaped, original);
    };
  }

  /** The response that the interceptors made this failure of. */
  originalOf(failure: unknown): object | undefined {
    return this.find(failure)?.response;
  }

  private find(failure: unknown): Original | undefined {
    return isObject(failure) ? this.originals.get(failure) : this.primitiveOriginals.get(failure);
  }
}
