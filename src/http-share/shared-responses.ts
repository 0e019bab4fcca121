import type { IRequestConfig } from 'angular';
import type { Cache } from '../cache/cache';
import { type CacheEntry, createEntry } from '../cache/cache-entry';
import type { Flight } from '../cache/flight';
import type { Matches } from '../cache/invalidation';
import { matcherFor } from '../cache/invalidation-match';
import type { BackendResponse, SentRequest } from '../http-tap/backend';
import { isSuccess } from '../util/http';
import { isString } from '../util/values';
import { responseOf } from './responses';
import type { SharedKey } from './shared-key';

/** It says that the work is not done yet, so the app will poll. */
const ACCEPTED = 202;

/** A cached response of `share`. */
export interface SharedEntry extends CacheEntry {
  /** What the backend returned. */
  raw: BackendResponse;
  /** How long the last attempt of its request took, in ms. */
  duration: number;
  /** A caller's `$http` promise has fulfilled with it. Until then, an interceptor may yet refuse it. */
  isAccepted: boolean;
}

/** When a login has expired, many servers redirect to their login page, which arrives as a 200. */
function isHtmlPage(body: unknown): boolean {
  return (
    isString(body) && /^\s*</.test(body) && /<(!doctype\s+)?html[\s>]/i.test(body.slice(0, 1000))
  );
}

/** Whether a write drops this response. `isRelated` tests for its URL, and those above and below. */
export function isDroppedBy(key: SharedKey, isRelated: Matches): boolean {
  return !key.keepOnWrite || !!isRelated(key);
}

export function relatedTo(written: string[]): Matches {
  return matcherFor({ written });
}

/** What `share` keeps in the cache, and when each response has to go. */
export class SharedResponses {
  /** No entry outlives its `ttl` before this time. */
  private nextExpiry = Infinity;

  constructor(private cache: Cache) {}

  /** The entry for the response of a flight, unless it may not be cached. */
  entryOf(
    flight: Flight,
    { method, url }: SentRequest,
    raw: BackendResponse,
    duration: number,
  ): SharedEntry | undefined {
    const key = flight.requestKey as SharedKey;
    const [status, body] = raw;
    if (key.ttl === 0 || !isSuccess(status) || status === ACCEPTED || isHtmlPage(body))
      return undefined;
    const now = this.cache.clock.now();
    // Not the caller's config, which would keep its scope and its timeout alive.
    const response = responseOf(raw, { method, url } as IRequestConfig);
    const entry = createEntry(key, response, flight, now, body) as SharedEntry;
    entry.raw = raw;
    entry.duration = duration;
    entry.isAccepted = false;
    this.nextExpiry = Math.min(this.nextExpiry, now + key.ttl);
    return entry;
  }

  /** Takes note of what one caller's interceptors made of a response. */
  judge(entry: SharedEntry, isAccepted: boolean): void {
    if (isAccepted) entry.isAccepted = true;
    else this.cache.evict(entry);
  }

  drop(matches: (key: SharedKey) => unknown): void {
    this.cache.drop((key) => key.isShared && matches(key as SharedKey));
  }

  releaseExpired(): void {
    const { cache } = this;
    if (this.nextExpiry === Infinity || cache.clock.now() < this.nextExpiry) return;
    this.nextExpiry = Infinity;
    cache.forEach((entry) => {
      const { isShared, ttl } = entry.requestKey as SharedKey;
      if (!isShared) return;
      if (!cache.clock.isFresh(entry, ttl)) cache.evict(entry);
      else this.nextExpiry = Math.min(this.nextExpiry, entry.arrivedAt + ttl);
    });
  }
}
