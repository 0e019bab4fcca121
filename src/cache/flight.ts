import type { BackendResponse } from '../http-tap/backend';
import type { RequestOrigin } from '../http-tap/trace';
import { hasFulfilled } from '../util/angular-private';
import { List } from '../util/list';
import { type NormalizedUrl, normalizeUrl } from '../util/url';
import { noop } from '../util/values';
import { type CacheEntry, noPromises } from './cache-entry';
import type { EntryTest } from './invalidation';
import type { RequestKey } from './request-key';

/** How a request ended. */
export interface Outcome {
  /** What the callers get, unless they get `failure`. */
  entry?: CacheEntry;
  failure?: unknown;
  /** The entry is what an interceptor made of a failure. */
  isRecovered?: boolean;
  /** The failure is a network error or a 5xx. */
  isOutage?: boolean;
  /** Under `share`, what the backend returned, which is all that the callers get. */
  raw?: BackendResponse;
}

/** One request in flight, with its retries, and the callers who wait for it. */
export class Flight {
  readonly promises = noPromises();
  readonly origin: RequestOrigin = { callers: 1, cause: undefined };
  /** The request's other URLs, from before or after the interceptors. */
  aliases: NormalizedUrl[] | undefined;
  /** From invalidations that apply only to some responses. This response is cached if it passes all tests. */
  readonly keepTests: EntryTest[] = [];
  outcome: Outcome | undefined;
  /** The request has failed, and the interceptors have not yet passed the failure on. */
  isHeld = false;
  /** A caller has timed out while the request goes on, so the request may have hung. */
  isOverdue = false;
  /** The `timeout` promises that the app's interceptors gave its requests. */
  readonly timeouts: unknown[] = [];
  /** The older flight of the same request that was still under way when this one was sent. */
  overlapped: Flight | undefined;
  /** Called when the last caller leaves. The sender sets it. */
  onAbandoned: (timedOut: boolean) => void = noop;
  private waiting = new List();

  constructor(
    readonly requestKey: RequestKey,
    /** When the request was sent, by `Cache.tick`. */
    readonly sequence: number,
    /** When the request was sent, by the clock. */
    readonly sentAt: number,
  ) {}

  get isAbandoned(): boolean {
    return this.waiting.size === 0;
  }

  /** A new caller does not join a request that may never end, or whose response may be outdated. */
  get isJoinable(): boolean {
    // The backend hears of an abort by the app only in the next digest.
    const isAborted = this.timeouts.some(hasFulfilled);
    return !this.isHeld && !this.isOverdue && !isAborted && this.keepTests.length === 0;
  }

  /** Lets an invalidation find the request by these URLs too. */
  knowAs(...urls: string[]): void {
    const others = urls.filter((url) => url !== this.requestKey.url);
    if (others.length > 0) this.aliases = others.map(normalizeUrl);
  }

  /** Adds a caller. Returns a function with which the caller stops waiting. */
  join(onOutcome: (outcome: Outcome) => void): (timedOut?: boolean) => void {
    const unlist = this.waiting.add(() => onOutcome(this.outcome!));
    return (timedOut) => {
      unlist();
      if (this.isAbandoned && !this.outcome) this.onAbandoned(timedOut === true);
    };
  }

  /** Hands `outcome` to the callers. */
  notify(): void {
    this.waiting.drain();
  }
}
