import type { CacheEntry } from '../../cache/cache-entry';
import type { CachedHttp } from '../../http-once/cached-http';
import type { Call } from '../../http-once/call';
import type { Flight, Outcome } from '../../cache/flight';
import type { EntryTest } from '../../cache/invalidation';
import type { Utils } from '../../http-once/utils';
import { noop } from '../../util/values';
import type { Flights } from './flights';

/** Why a live query fetches. */
export type Cause =
  'first use' | 'invalidation' | 'focus' | 'reconnect' | 'interval' | 'refresh' | 'next page';

interface Services {
  readonly http: CachedHttp;
  readonly utils: Utils;
  readonly flights: Flights;
}

export interface Plan {
  /** Only a response that was requested after this will do. */
  after: number;
  /** The write or invalidation that it follows, for the devtools. */
  causedBy: string | undefined;
  /** The call for the page after these, unless there are enough. */
  callAfter(pages: CacheEntry[]): Call | undefined;
  /** An interceptor may have begun or ceased to hold its request. */
  onHold(): void;
  /** It has all its pages, or has met `setback`: a failure, or what an interceptor made of one. */
  onEnd(setback?: Outcome): void;
}

/** Fetches the pages of a live query one after another. An ordinary query has a single page. */
export class PageFetch {
  /** When the oldest of the pages that it fetches was requested. */
  sequence: number;
  flight: Flight | undefined;
  /** Invalidations from while it ran, which apply unless its pages turn out to be spared. */
  readonly checks: { isSpared: EntryTest; causedBy: string; at: number }[] = [];
  /** Resume the other queries that wait for it to end. */
  readonly followers: (() => void)[] = [];
  /** Stops waiting. The request is aborted if nobody else waits. */
  leave: (timedOut?: boolean) => void = noop;

  constructor(
    private services: Services,
    readonly cause: Cause,
    /** Those that it adds to, and then those that it has fetched. */
    readonly pages: CacheEntry[],
    private plan: Plan,
  ) {
    this.sequence = services.http.cache.tick();
  }

  proceed(): void {
    const { http } = this.services;
    const { pages, plan } = this;
    try {
      for (let call; (call = plan.callAfter(pages));) {
        const source = http.refetch(http.keys.keyOf(call), call, plan.after, {
          cause: this.cause,
          causedBy: plan.causedBy,
        });
        this.sequence = Math.min(this.sequence, source.sequence);
        if (!('response' in source)) return this.wait(source, call);
        pages.push(source);
      }
    } catch (failure) {
      return plan.onEnd({ failure });
    }
    plan.onEnd();
  }

  private wait(flight: Flight, call: Call): void {
    const { flights, utils } = this.services;
    const onOutcome = (outcome: Outcome, timedOut?: boolean): void => {
      this.leave(timedOut);
      if (!outcome.entry || outcome.isRecovered) return this.plan.onEnd(outcome);
      this.pages.push(outcome.entry);
      this.proceed();
    };
    const leave = flight.join(onOutcome);
    const uncount = flights.add(flight, !!call.load, this.plan.onHold);
    let stopTimeout = noop;
    this.flight = flight;
    this.leave = (timedOut) => {
      this.leave = noop;
      // Else each poll would join a hung request that another query keeps alive.
      if (timedOut) flight.isOverdue = true;
      leave(timedOut);
      uncount();
      stopTimeout();
    };
    if (call.options.timeout)
      stopTimeout = utils.startTimeout(call, (failure, timedOut) =>
        onOutcome({ failure }, timedOut),
      );
  }
}
