import type { CacheEntry } from './cache-entry';
import type { Call } from '../http-once/call';
import type { Flight, Outcome } from './flight';
import type { EntryTest, Invalidation, Matches } from './invalidation';
import type { RequestKey } from './request-key';

/** A response from before this page, or from beyond the capacity. */
export interface Persisted extends Pick<CacheEntry, 'response' | 'arrivedAt'> {
  /** It is known to need a refetch, whatever its age. */
  isStale?: boolean;
}

/** What the cache tells. Live queries, persistence and the devtools are such listeners. */
export interface CacheListener {
  settled?(flight: Flight, outcome: Outcome): void;
  /** An interceptor has begun or ceased to hold its failure. */
  held?(flight: Flight): void;
  cached?(entry: CacheEntry, call: Call, isPut: boolean): void;
  /** The server has said that this is gone, or not for this user. */
  refused?(requestKey: RequestKey, call: Call): void;
  /** A commit has changed its data. */
  edited?(entry: CacheEntry): void;
  invalidated?(matches: Matches, invalidation: Invalidation, isSpared?: EntryTest): void;
  /** Follows the `invalidated` of a predicate: the addresses that it matched, for any listener. */
  matched?(addresses: Set<string>, invalidation: Invalidation): void;
  /** A write has begun that will invalidate this when it ends. */
  expecting?(matches: Matches, invalidation: Invalidation): void;
  /** Under `share`, a write to these addresses has begun or ended, in this tab or another. */
  wrote?(addresses: string[]): void;
  cleared?(): void;
  /** Called when the cache has no entry at all. */
  restore?(requestKey: RequestKey, call: Call): Persisted | undefined;
  /** `restore` may now return what it could not before. */
  restorable?(): void;
}
