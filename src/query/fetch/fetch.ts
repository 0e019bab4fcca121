import type { CacheEntry } from '../../cache/cache-entry';
import type { Flight, Outcome } from '../../cache/flight';
import type { EntryTest } from '../../cache/invalidation';
import type { CachedHttp } from '../../http-once/cached-http';
import type { Call } from '../../http-once/call';
import type { Utils } from '../../http-once/utils';
import { noop } from '../../util/values';
import type { AwaitedFlights } from './awaited-flights';

/** Why a query fetches. The devtools show these words. */
export type FetchCause =
  'first use' | 'invalidation' | 'focus' | 'reconnect' | 'interval' | 'refresh' | 'next page';

export interface FetchReason {
  readonly cause: FetchCause;
  /** For an invalidation, the write or the URL behind it, for the devtools. */
  readonly causedBy?: string;
}

/** Which requests to make, one after another. Its user calls `nextCall` and `add` in turn, then `result`. */
export interface RequestPlan {
  /** The call to make next, or `undefined` when the plan is complete. */
  nextCall(): Call | undefined;
  /** Takes the response to the last call. */
  add(entry: CacheEntry): void;
  /** The responses for the query to show. A search of the cache may ask before the plan is complete. */
  result(): CacheEntry[];
}

/** An invalidation that came during a fetch, and that applies only to some responses. */
export interface CrossedInvalidation {
  readonly at: number;
  readonly causedBy: string;
  readonly keepsEntry: EntryTest;
}

export interface FetchListener {
  /** An interceptor may have begun or ceased to hold the failure of the request. */
  onHoldChanged(): void;
  /** The plan is complete, unless there is a `fetchFailure`, which an interceptor may have recovered. */
  onEnd(fetchFailure?: Outcome): void;
}

interface Services {
  readonly http: CachedHttp;
  readonly utils: Utils;
  readonly flights: AwaitedFlights;
}

/** Gets the responses of one plan: each from the cache, from a request in flight, or by a new request. */
export class Fetch {
  /** The tick at which the oldest response that this fetch has got, or waits for, was requested. */
  sequence: number;
  /** The request that the fetch waits for, or last waited for. */
  flight: Flight | undefined;
  /** The query checks these against the responses when the fetch ends. */
  readonly crossed: CrossedInvalidation[] = [];
  private leaveFlight: (timedOut?: boolean) => void = noop;
  private isCanceled = false;

  constructor(
    private services: Services,
    readonly reason: FetchReason,
    readonly plan: RequestPlan,
    /** Only responses that were requested after this tick are accepted. */
    private after: number,
    private listener: FetchListener,
  ) {
    this.sequence = services.http.cache.tick();
  }

  /** Takes what is cached, until the plan is complete or a request must be waited for. */
  proceed(): void {
    const { http } = this.services;
    const { plan } = this;
    try {
      for (let call; !this.isCanceled && (call = plan.nextCall());) {
        const source = http.refetch(http.keys.keyOf(call), call, this.after, this.reason);
        this.sequence = Math.min(this.sequence, source.sequence);
        if (!('response' in source)) return this.waitFor(source, call);
        plan.add(source);
      }
    } catch (failure) {
      return this.end({ failure });
    }
    this.end();
  }

  /** The listener hears nothing more. The request is aborted if nobody else waits for it. */
  cancel(): void {
    this.isCanceled = true;
    this.leaveFlight();
  }

  private end(fetchFailure?: Outcome): void {
    if (!this.isCanceled) this.listener.onEnd(fetchFailure);
  }

  private waitFor(flight: Flight, call: Call): void {
    const { flights, utils } = this.services;
    const onOutcome = (outcome: Outcome, timedOut?: boolean): void => {
      this.leaveFlight(timedOut);
      if (!outcome.entry || outcome.isRecovered) return this.end(outcome);
      this.plan.add(outcome.entry);
      this.proceed();
    };
    const leave = flight.join(onOutcome);
    const stopAwaiting = flights.add(
      flight,
      !!call.load,
      () => this.isCanceled || this.listener.onHoldChanged(),
    );
    let stopTimeout = noop;
    this.flight = flight;
    this.leaveFlight = (timedOut) => {
      this.leaveFlight = noop;
      // Otherwise each poll would join a hung request that another query keeps alive.
      if (timedOut) flight.isOverdue = true;
      leave(timedOut);
      stopAwaiting();
      stopTimeout();
    };
    if (call.options.timeout)
      stopTimeout = utils.startTimeout(call, (failure, timedOut) =>
        onOutcome({ failure }, timedOut),
      );
  }
}
