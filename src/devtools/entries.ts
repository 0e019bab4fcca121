import type { Cache } from '../cache/cache';
import type { CacheEntry } from '../cache/cache-entry';
import type { RequestKey } from '../cache/request-key';
import type { QuerySnapshot } from '../query/snapshot';
import { compare } from './format';

/** A response that the cache or a live query holds, or a live query's request that has none yet. */
export interface Entry {
  /** Its hash has header values, so it is never shown. */
  readonly requestKey: RequestKey;
  readonly method: string;
  readonly cached: CacheEntry | undefined;
  /** With `no longer stored`, only live queries have it, since it was invalidated or evicted. */
  readonly remark?: 'by share' | 'restored' | 'no longer stored';
  liveQueries: number;
}

/** By URL, so that no row moves when it is refetched. */
function inOrder({ requestKey: one }: Entry, { requestKey: other }: Entry): number {
  return compare(one.url, other.url) || compare(one.hash, other.hash);
}

function entryOf(cached: CacheEntry, remark: Entry['remark']): Entry {
  const method = cached.response.config?.method ?? 'GET';
  return { requestKey: cached.requestKey, method, cached, remark, liveQueries: 0 };
}

function remarkOn({ requestKey, state }: CacheEntry): Entry['remark'] {
  if (requestKey.isShared) return 'by share';
  return state === 'restored' ? 'restored' : undefined;
}

export function entriesOf(cache: Cache, queries: QuerySnapshot[]): Entry[] {
  const entries = new Map<string, Entry>();
  function listed(entry: Entry): Entry {
    const { hash } = entry.requestKey;
    if (!entries.has(hash)) entries.set(hash, entry);
    return entries.get(hash)!;
  }

  cache.forEach((cached) => {
    if (cached.state === 'cached' || cached.state === 'restored')
      listed(entryOf(cached, remarkOn(cached)));
  });
  for (const query of queries)
    query.entries.forEach((cached) => listed(entryOf(cached, 'no longer stored')).liveQueries++);
  for (const { method, requestKey } of queries.filter((query) => query.entries.length === 0))
    listed({ requestKey, method, cached: undefined, liveQueries: 0 }).liveQueries++;
  return Array.from(entries.values()).sort(inOrder);
}

/** Spares what lies below its URL, and the entries of that URL for another user, header or body. */
export function invalidateOnly(cache: Cache, requestKey: RequestKey): void {
  cache.invalidate({
    match: (url) => url === requestKey.url,
    onlyHash: requestKey.hash,
    causedBy: 'the devtools',
  });
}
