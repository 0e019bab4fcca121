import type { IPromise } from 'angular';
import { isSuccess } from '../http-tap/backend';
import type { HttpTap } from '../http-tap/tap';
import type { RequestHooks } from '../http-tap/trace';
import { isBetween } from '../util/args';
import { propertyOf } from '../util/values';
import { CanceledError, TimeoutError } from '../work/errors';
import {
  type FullRetryPolicy,
  mayPassNextTime,
  type RetryContext,
  runWithRetries,
} from '../work/retry';
import type { Runtime } from '../work/runtime';
import { createWork } from '../work/work';
import type { Cache } from './cache';
import { createEntry } from './cache-entry';
import type { Call } from './call';
import { type Fetched, fetchWithHttp } from './fetch-with-http';
import { fetchWithLoad } from './fetch-with-load';
import type { Flight } from './flight';
import type { KeyBuilder } from './key-builder';

interface Services {
  readonly runtime: Runtime;
  readonly tap: HttpTap;
  readonly cache: Cache;
  readonly keys: KeyBuilder;
}

const REFUSALS = [403, 404, 410];

function isOutage(failure: unknown, realStatus: number | undefined): boolean {
  if (failure instanceof TimeoutError) return true;
  const status =
    realStatus === undefined || isSuccess(realStatus) ? propertyOf(failure, 'status') : realStatus;
  return isBetween(status, -1, 0) || isBetween(status, 500, 599);
}

/** Makes the attempts of one flight of `$httpOnce` or `$query`, and settles it. */
export class CallSender {
  private realStatus: number | undefined;
  private isUnchanged: () => boolean;

  constructor(
    private services: Services,
    private flight: Flight,
    private call: Call,
  ) {
    this.isUnchanged = services.keys.watch(call, flight.requestKey);
  }

  start(policy: FullRetryPolicy): void {
    const { call, flight } = this;
    const { cache, runtime } = this.services;
    const attempts = createWork<Fetched>(runtime);
    flight.onAbandoned = (): void => {
      cache.detach(flight);
      attempts.cancel();
    };
    attempts.promise.then(
      ({ response, isFromServer }) => {
        const entry = createEntry(flight.requestKey, response, flight.sequence, flight.promises);
        this.detachIfChanged();
        cache.settle(flight, { entry, isRecovered: !isFromServer }, call);
      },
      (failure: unknown) =>
        cache.settle(flight, { failure, isOutage: isOutage(failure, this.realStatus) }, call),
    );
    // Interceptors often reshape a failure, which must not hide a 404 from the default test.
    const shouldRetry = (failure: unknown): boolean =>
      mayPassNextTime(failure) && mayPassNextTime({ status: this.realStatus });
    runWithRetries(
      attempts,
      (context) => this.attempt(context),
      policy.shouldRetry === mayPassNextTime ? { ...policy, shouldRetry } : policy,
    );
  }

  /** A retry or a repeat goes out with the headers of its own moment, perhaps another user's. */
  private detachIfChanged(): void {
    if (!this.isUnchanged()) this.services.cache.detach(this.flight);
  }

  private attempt(context: RetryContext): IPromise<Fetched> {
    const { call, flight } = this;
    const { cache, runtime, tap } = this.services;
    let isOver = false;
    const finish = (): void => {
      if (!isOver) flight.isHeld = false;
      isOver = true;
    };
    const hooks: RequestHooks = {
      origin: flight.origin,
      canceled: context.canceled,
      onSend: () => {
        if (!isOver) flight.isHeld = false;
        this.detachIfChanged();
      },
      onReceive: ([status]) => {
        if (isOver) return;
        this.realStatus = status;
        flight.isHeld = !isSuccess(status);
        if (REFUSALS.indexOf(status) >= 0) cache.refuse(flight, call);
      },
    };
    this.realStatus = undefined;
    if (context.attempt > 1) {
      if (cache.user.id() !== flight.requestKey.user)
        throw new CanceledError('The user has changed');
      this.detachIfChanged();
    }
    context.canceled.then(finish);
    const fetched = call.load
      ? fetchWithLoad(runtime, tap, call, hooks, context)
      : fetchWithHttp(runtime, tap, call, hooks);
    return fetched.finally(finish);
  }
}
