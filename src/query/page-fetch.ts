import type { Call } from '../http-once/call';
import type { CacheEntry } from '../http-once/cache-entry';
import type { Flight, Outcome } from '../http-once/flight';
import { noop } from '../util/values';
import type { QueryClient } from './client';

/** Why a live query fetches. */
export type Cause =
  'first use' | 'invalidation' | 'focus' | 'reconnect' | 'interval' | 'refresh' | 'next page';

export interface Plan {
  cause: Cause;
  /** Only a response that was requested after this will do. */
  after: number;
  /** The pages that it adds to. */
  pages: CacheEntry[];
  /** The call for the page after these, unless there are enough. */
  nextCall(pages: CacheEntry[]): Call | undefined;
  /** It has all its pages, or has met `setback`: a failure, or what an interceptor made of one. */
  onEnd(setback?: Outcome): void;
}

/** Gets the pages of a live query one after another. An ordinary one has a single page. */
export class PageFetch {
  readonly pages: CacheEntry[];
  /** When the oldest of the pages that it gets was requested. */
  sequence: number;
  flight: Flight | undefined;
  /** Stops waiting. The request is aborted if nobody else waits. */
  leave: () => void = noop;

  constructor(
    private client: QueryClient,
    readonly plan: Plan,
  ) {
    this.pages = plan.pages.slice();
    this.sequence = client.cache.tick();
  }

  proceed(): void {
    try {
      for (let call; (call = this.plan.nextCall(this.pages));) {
        const cached = this.fetch(call);
        if (!cached) return;
        this.pages.push(cached);
      }
    } catch (failure) {
      return this.plan.onEnd({ failure });
    }
    this.plan.onEnd();
  }

  /** Returns a cached response that will do, or else starts to wait for one. */
  private fetch(call: Call): CacheEntry | undefined {
    const {
      client: { http },
      plan,
    } = this;
    const source = http.refetch(http.keys.keyOf(call), call, plan.after, plan.cause);
    this.sequence = Math.min(this.sequence, source.sequence);
    if ('response' in source) return source;
    this.wait(source, call);
    return undefined;
  }

  private wait(flight: Flight, call: Call): void {
    const land = (outcome: Outcome, timedOut?: boolean): void => {
      leave(timedOut);
      stopTimeout();
      if (!outcome.entry || outcome.isRecovered) return this.plan.onEnd(outcome);
      this.pages.push(outcome.entry);
      this.proceed();
    };
    const leave = flight.join(land);
    let stopTimeout = noop;
    this.flight = flight;
    this.leave = () => {
      leave();
      stopTimeout();
    };
    if (call.options.timeout)
      stopTimeout = this.client.utils.startTimeout(call, (failure, timedOut) =>
        land({ failure }, timedOut),
      );
  }
}
