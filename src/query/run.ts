import type { Cache } from '../http-once/cache';
import type { Call } from '../http-once/call';
import type { Answer, Flight, Outcome } from '../http-once/flight';
import { noop } from '../util/values';

/** Why a live query asks. */
export type Cause =
  'first use' | 'invalidation' | 'focus' | 'reconnect' | 'interval' | 'refresh' | 'next page';

export interface Plan {
  cause: Cause;
  /** Only an answer that was asked for after this will do. */
  after: number;
  /** The pages that it adds to. */
  pages: Answer[];
  /** The call for the page after these, unless there are enough. */
  nextCall(pages: Answer[]): Call | undefined;
  /** It has all its pages, or has met `setback`: a failure, or what an interceptor made of one. */
  onEnd(setback?: Outcome): void;
}

/** Gets the pages of a live query one after another. An ordinary one has a single page. */
export class Run {
  readonly pages: Answer[];
  /** When the oldest of the pages that it gets was asked for. */
  askedAt: number;
  flight: Flight | undefined;
  /** Stops waiting. The request is aborted if nobody else waits. */
  leave: () => void = noop;

  constructor(
    private cache: Cache,
    readonly plan: Plan,
  ) {
    this.pages = plan.pages.slice();
    this.askedAt = cache.tick();
  }

  proceed(): void {
    try {
      for (let call; (call = this.plan.nextCall(this.pages));) {
        const stored = this.fetch(call);
        if (!stored) return;
        this.pages.push(stored);
      }
    } catch (failure) {
      return this.plan.onEnd({ failure });
    }
    this.plan.onEnd();
  }

  /** Gives a stored answer that will do, or else starts to wait for one. */
  private fetch(call: Call): Answer | undefined {
    const { cache, plan } = this;
    const identity = cache.identifier.identify(call);
    const found = [cache.answers.get(identity.key, call.ttl), cache.flightFor(identity)].filter(
      (each) => each && each.askedAt > plan.after,
    )[0];
    if (found) cache.hits++;
    const source = found ?? cache.send(identity, call, plan.cause);
    this.askedAt = Math.min(this.askedAt, source.askedAt);
    if ('response' in source) return source;
    if (found) source.callers++;
    this.wait(source, call);
    return undefined;
  }

  private wait(flight: Flight, call: Call): void {
    const land = (outcome: Outcome): void => {
      this.leave();
      if (!outcome.answer || outcome.isRecovered) return this.plan.onEnd(outcome);
      this.pages.push(outcome.answer);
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
      stopTimeout = this.cache.kit.startTimeout(call, (failure) => land({ failure }));
  }
}
