import type { Cache } from '../http-once/cache';
import type { CacheEntry } from '../http-once/cache-entry';
import type { LiveQueryInspector } from '../query/snapshot';

/** A response that the cache or a live query holds. Its key has header values, so it is never shown. */
export interface Entry {
  readonly cached: CacheEntry;
  /** It came from `$httpPersist`, or only live queries have it, since it was invalidated or evicted. */
  readonly remark?: 'restored' | 'no longer stored';
  liveQueries: number;
}

function compare(one: string, other: string): number {
  return Number(one > other) - Number(one < other);
}

/** By URL, so that no row moves when it is refetched. */
function inOrder({ cached: one }: Entry, { cached: other }: Entry): number {
  return compare(one.requestKey.url, other.requestKey.url) || compare(one.key, other.key);
}

export function entriesOf(cache: Cache, liveQueries: LiveQueryInspector | undefined): Entry[] {
  const entries = new Map<string, Entry>();
  function entryFor(cached: CacheEntry, remark?: Entry['remark']): Entry {
    if (!entries.has(cached.key)) entries.set(cached.key, { cached, remark, liveQueries: 0 });
    return entries.get(cached.key)!;
  }

  cache.forEach((cached) => {
    if (cached.state === 'cached' || cached.state === 'restored')
      entryFor(cached, cached.state === 'restored' ? 'restored' : undefined);
  });
  liveQueries
    ?.queries()
    .forEach((query) =>
      query.entries.forEach((cached) => entryFor(cached, 'no longer stored').liveQueries++),
    );
  return Array.from(entries.values()).sort(inOrder);
}

/** Spares what lies below its URL, and the entries of that URL for another user, header or body. */
export function invalidateOnly(cache: Cache, { key, requestKey }: CacheEntry): void {
  cache.invalidate({ match: (url) => url === requestKey.url, onlyHash: key });
}
