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

/** One request in flight, with its retries, and those who wait for it. */
export class Flight {
  readonly promises = noPromises();
  readonly origin: RequestOrigin = { callers: 1, cause: undefined };
  /** Its other URLs, from before or after the interceptors. */
  aliases: NormalizedUrl[] | undefined;
  /** From invalidations that depend on its response, which is cached only if it passes them all. */
  readonly checks: EntryTest[] = [];
  outcome: Outcome | undefined;
  /** The server has failed it, and the interceptors have not yet said what comes of that. */
  isHeld = false;
  /** It goes on though its last caller, or a live query, has given up on it, so it may have hung. */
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
    /** When it was sent, by `Cache.tick`. */
    readonly sequence: number,
    /** When it was sent, by the clock. */
    readonly sentAt: number,
  ) {}

  get isAbandoned(): boolean {
    return this.waiting.size === 0;
  }

  /** Whether the app has aborted its request. The backend hears of that only in the next digest. */
  get isAborted(): boolean {
    return this.timeouts.some(hasFulfilled);
  }

  /** Lets an invalidation find it by these URLs too. */
  knowAs(...urls: string[]): void {
    const others = urls.filter((url) => url !== this.requestKey.url);
    if (others.length > 0) this.aliases = others.map(normalizeUrl);
  }

  /** Returns a function that leaves. */
  join(onOutcome: (outcome: Outcome) => void): (timedOut?: boolean) => void {
    const unlist = this.waiting.add(() => onOutcome(this.outcome!));
    return (timedOut) => {
      unlist();
      if (this.isAbandoned && !this.outcome) this.onAbandoned(timedOut === true);
    };
  }

  /** Hands `outcome` to those who wait. */
  notify(): void {
    this.waiting.drain();
  }
}
