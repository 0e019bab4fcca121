import type { CacheEntry } from './cache-entry';
import type { Flight, Outcome } from './flight';
import type { AppliedInvalidation, Invalidation } from './invalidation';
import type { RequestKey } from './request-key';

/** A response from an earlier page, or one that the cache has had no room for. */
export interface Persisted extends Pick<CacheEntry, 'response' | 'arrivedAt'> {
  /** The response needs a refetch, whatever its age. */
  isStale?: boolean;
}

/** Hears what happens in the cache. Live queries, `share`, persistence and the devtools are listeners. */
export interface CacheListener<Call = unknown> {
  /** The listener can use invalidated responses. Without such a listener, the cache removes them. */
  readonly usesInvalidated?: boolean;
  /** A response has arrived whose flight has crossed an invalidation. It is cached if it is up to date after this. */
  arrived?(entry: CacheEntry): void;
  /** A response has entered the cache. */
  cached?(entry: CacheEntry, call: Call, isPut: boolean): void;
  /** A flight has ended, well or not. Its callers hear of that next. */
  settled?(flight: Flight, outcome: Outcome): void;
  /** An interceptor has begun or ceased to hold the failure of a flight. */
  held?(flight: Flight): void;
  /** The server has said that the resource is gone, or not for this user. */
  refused?(requestKey: RequestKey, call: Call): void;
  /** A commit has changed the data of a cached response. */
  edited?(entry: CacheEntry): void;
  invalidated?(applied: AppliedInvalidation): void;
  /** Follows `invalidated` for a predicate, with the addresses that it matched in the cache and in any listener. */
  matched?(addresses: Set<string>, invalidation: Invalidation): void;
  cleared?(): void;
  /** Asks for a persisted response, when the cache has none for a request. */
  restore?(requestKey: RequestKey, call: Call): Persisted | undefined;
  /** An asynchronous storage has been read, so `restore` may now find more. */
  restorable?(): void;
}
