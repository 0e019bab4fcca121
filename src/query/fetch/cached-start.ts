// What a query starts on, and what an infinite list leaves for the next one.
import type { CacheEntry } from '../../cache/cache-entry';
import type { Call } from '../../http-once/call';
import type { RequestKey } from '../../cache/request-key';
import { keysOf } from '../../util/sets';
import type { QueryClient } from './client';
import type { Settings } from '../live/options';
import { Overlay } from '../updates/overlay';
import { callForPage, nextPageAfter } from '../pages/paging';
import { newestOf, oldestOf } from './state';
import { PENDING, type Write, type WriteLog } from '../updates/writes';

/** An invalidated response that lacks more updates than this is not worth showing. */
const MOST_LACKING = 20;

interface CachedPages {
  pages: CacheEntry[];
  /** Unless they are all fresh, when the newest of those to replace was requested. */
  staleUpTo: number | undefined;
}

export function isInvalidated({ state }: CacheEntry): boolean {
  return state === 'invalidated';
}

/** The cached responses for a query, however old. A list gets as many as it had when it was left. */
function findCachedPages(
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

/** The writes to show on cached pages, unless some that they lack are no longer known. */
function writesFor(pages: CacheEntry[], log: WriteLog): Write[] | undefined {
  const isKept = pages.some(isInvalidated);
  const recent =
    pages.length && (isKept || log.pending.size) && log.since(oldestOf(pages), pages[0].requestKey);
  if (!recent) return isKept ? undefined : keysOf(log.pending);
  // A valid response has every write that has ended, though a pending one could hide a commit.
  return recent.filter(
    ({ commit, endedAt }) =>
      isKept || endedAt === PENDING || pages.some((page) => commit?.effectOn(page) === 'applied'),
  );
}

/** The cached responses that are worth showing, and the updates to show on them. */
export function findStart(
  client: QueryClient,
  call: Call,
  requestKey: RequestKey,
  settings: Settings,
): CachedPages & { overlay: Overlay } {
  function overlayOn(pages: CacheEntry[]): Overlay | undefined {
    const writes = writesFor(pages, client.writes);
    const overlay = new Overlay(client.runtime, requestKey, settings);
    writes?.forEach((write) => overlay.set(write));
    overlay.showOn(pages);
    return writes && overlay.writtenCount <= MOST_LACKING ? overlay : undefined;
  }

  const { pages, staleUpTo } = findCachedPages(client, call, requestKey, settings);
  const overlay = overlayOn(pages);
  return overlay
    ? { pages, staleUpTo, overlay }
    : { pages: [], staleUpTo, overlay: overlayOn([])! };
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
