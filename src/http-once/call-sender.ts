import type { IPromise } from 'angular';
import type { BackendResponse } from '../http-tap/backend';
import type { RequestHooks } from '../http-tap/trace';
import { isBetween } from '../util/args';
import { headersGetter, parseHeaders } from '../util/headers';
import { isSuccess } from '../util/http';
import { propertyOf } from '../util/values';
import { CanceledError, TimeoutError } from '../work/errors';
import { type FullRetryPolicy, type RetryContext, runWithRetries } from '../work/retry';
import { createWork, onEnd } from '../work/work';
import type { BrowserCache } from '../cache/browser-cache';
import type { Cache } from '../cache/cache';
import { createEntry } from '../cache/cache-entry';
import type { Call } from './call';
import { type Fetched, fetchWithHttp, type HttpServices } from './fetch-with-http';
import { fetchWithLoad } from './fetch-with-load';
import type { Flight, Outcome } from '../cache/flight';
import type { KeyBuilder } from './key-builder';
import type { RunningLoads } from './running-loads';

interface Services extends HttpServices {
  readonly browserCache: BrowserCache;
  readonly cache: Cache<Call>;
  readonly loads: RunningLoads;
  readonly keys: KeyBuilder;
}

const REFUSALS = [403, 404, 410];

function isOutage(failure: unknown, realStatus: number | undefined): boolean {
  if (failure instanceof TimeoutError) return true;
  const status =
    realStatus === undefined || isSuccess(realStatus) ? propertyOf(failure, 'status') : realStatus;
  return isBetween(status, -1, 0) || isBetween(status, 500, 599);
}

function lastResponseOf([status, , headers]: BackendResponse): object {
  return { status, headers: headersGetter(() => parseHeaders(headers)) };
}

/** Makes the attempts of one flight of `$httpOnce` or `$query`, and settles it. */
export class CallSender {
  /** What the backend returned for the last attempt. */
  private received: BackendResponse | undefined;
  private runningAttempts = 0;
  private isUnchanged: () => boolean;

  constructor(
    private services: Services,
    private flight: Flight,
    private call: Call,
  ) {
    this.isUnchanged = services.keys.watch(call, flight.requestKey);
  }

  /** With `abort`, the request ends when nobody waits for it. */
  start(policy: FullRetryPolicy, abort: boolean): void {
    const { call, flight } = this;
    const { cache, loads, runtime } = this.services;
    const attempts = createWork<Fetched>(runtime);
    const settle = (outcome: Outcome): void => cache.settle(flight, outcome, call);

    flight.onAbandoned = (timedOut): void => {
      flight.isOverdue ||= timedOut;
      if (!abort && this.runningAttempts > 0) return;
      cache.detach(flight);
      attempts.timedOut = timedOut;
      attempts.cancel();
    };
    if (call.load) {
      loads.flights.add(flight);
      onEnd(attempts, () => loads.flights.delete(flight));
    }
    attempts.promise.then(
      ({ response, isFromServer }) => {
        this.detachIfChanged();
        const body = call.load ? undefined : this.received?.[1];
        settle({
          entry: createEntry(flight.requestKey, response, flight, runtime.clock.now(), body),
          isRecovered: !isFromServer,
        });
      },
      (failure: unknown) => settle({ failure, isOutage: isOutage(failure, this.received?.[0]) }),
    );
    runWithRetries(attempts, (context) => this.attempt(context), {
      ...policy,
      lastResponse: () => this.received && lastResponseOf(this.received),
      // A request that nobody waits for may run to its end, but is not sent again.
      onFailedAttempt: (failure, attempt) =>
        flight.isAbandoned ? attempts.reject(failure) : policy.onFailedAttempt(failure, attempt),
    });
  }

  /** A retry or a repeat goes out with the headers of its own moment, perhaps another user's. */
  private detachIfChanged(): void {
    if (!this.isUnchanged()) this.services.cache.detach(this.flight);
  }

  private attempt(context: RetryContext): IPromise<Fetched> {
    const { call, flight } = this;
    const { browserCache, cache } = this.services;
    const { interceptors } = this.services.tap;
    // A `load` may make several requests.
    const held = new Set<RequestHooks>();
    let isOver = false;
    const setHeld = (request: RequestHooks, isHeld: boolean): void => {
      if (isHeld) held.add(request);
      else held.delete(request);
      if (!isOver) cache.setHeld(flight, held.size > 0);
    };
    const finish = (): void => {
      if (isOver) return;
      isOver = true;
      cache.setHeld(flight, false);
      this.runningAttempts--;
    };
    const createHooks = (): RequestHooks => {
      const hooks: RequestHooks = {
        origin: flight.origin,
        canceled: context.canceled,
        send: (request, transmit, respond) => {
          const { address } = flight.requestKey;
          setHeld(hooks, false);
          if (!call.load) flight.knowAs(request.url);
          this.detachIfChanged();
          const replacesRestored = browserCache.restoredAddresses.has(address);
          browserCache.send(request, transmit, respond, { isRefetch: true, replacesRestored });
        },
        onReceive: (response) => {
          const [status] = response;
          if (isOver) return;
          this.received = response;
          setHeld(hooks, !isSuccess(status));
          if (status > 0) browserCache.restoredAddresses.delete(flight.requestKey.address);
          if (REFUSALS.indexOf(status) >= 0) cache.refuse(flight, call);
        },
        onTimeout: (timeout) => flight.timeouts.push(timeout),
        onSettled: () => setHeld(hooks, false),
      };
      return hooks;
    };
    this.received = undefined;
    flight.timeouts.length = 0;
    if (context.attempt > 1) {
      if (cache.user.id() !== flight.requestKey.user)
        throw new CanceledError('The user has changed');
      this.detachIfChanged();
    }
    this.runningAttempts++;
    interceptors.runningReads++;
    context.canceled.then(finish);
    const fetched = call.load
      ? fetchWithLoad(this.services, call, createHooks, context)
      : fetchWithHttp(this.services, call, createHooks());
    return fetched.finally(() => {
      interceptors.runningReads--;
      finish();
    });
  }
}
