// What a query starts on, and what an infinite list leaves for the next one.
import type { CacheEntry } from '../http-once/cache-entry';
import type { Call } from '../http-once/call';
import type { RequestKey } from '../http-once/request-key';
import type { QueryClient } from './client';
import type { Settings } from './options';
import { callForPage, nextPageAfter } from './paging';
import { newestOf } from './state';

export interface CachedPages {
  pages: CacheEntry[];
  /** Unless they are all fresh, when the newest of those to replace was requested. */
  staleUpTo: number | undefined;
}

/** The cached responses for a query, however old. A list gets as many as it had when it was left. */
export function findCachedPages(
  { cache, http, pageCounts, utils }: QueryClient,
  firstCall: Call,
  firstKey: RequestKey,
  settings: Settings,
): CachedPages {
  const count = pageCounts.get(firstKey.hash) ?? 1;
  const pages: CacheEntry[] = [];
  const stale: CacheEntry[] = [];

  function add(requestKey: RequestKey, call: Call): boolean {
    const entry =
      cache.newest(requestKey, call) ?? (settings.keepStale && cache.invalidated(requestKey));
    if (!entry) return false;
    pages.push(entry);
    // Rows may have moved between a page and a newer first one.
    if (entry.sequence < pages[0].sequence || !cache.use(requestKey, http.demandOf(call)))
      stale.push(entry);
    return true;
  }

  function addNext(): boolean {
    try {
      const page = nextPageAfter(utils, pages, settings);
      const call = page && callForPage(firstCall, page);
      return !!call && add(http.keys.keyOf(call), call);
    } catch {
      // The query calls `next` on its last page too, and shows the error.
      return false;
    }
  }

  for (let goesOn = add(firstKey, firstCall); goesOn && pages.length < count;) goesOn = addNext();
  return { pages, staleUpTo: pages.length && !stale.length ? undefined : newestOf(stale) };
}

export function rememberPageCount(
  { cache, pageCounts }: QueryClient,
  { hash }: RequestKey,
  count: number,
): void {
  pageCounts.delete(hash);
  if (count > 1) pageCounts.set(hash, count);
  // The oldest goes: the cache cannot have the pages of more lists than that.
  pageCounts.forEach((_count, each) => pageCounts.size > cache.capacity && pageCounts.delete(each));
}
