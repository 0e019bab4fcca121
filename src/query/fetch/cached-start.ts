// What a new query shows at once: cached responses, and on top of them the writes that they lack.
import type { CacheEntry } from '../../cache/cache-entry';
import { keysOf } from '../../util/sets';
import type { Overlay } from '../updates/overlay';
import { NOT_YET, type Write, type WriteLog } from '../updates/writes';
import type { QueryClient } from './client';
import type { RequestPlan } from './fetch';
import { newestSequenceOf, oldestSequenceOf } from './state';

/** `keepStale` does not show an invalidated response that lacks more updates than this. */
const MOST_MISSING_UPDATES = 20;

export interface CachedStart {
  responses: CacheEntry[];
  overlay: Overlay;
  /** Some of the responses are invalidated. */
  isKeptStale: boolean;
  /** The query must fetch responses that are newer than this tick. It is unset if all are fresh. */
  refetchAfter: number | undefined;
}

function isInvalidated({ state }: CacheEntry): boolean {
  return state === 'invalidated';
}

/** Fills a plan with cached responses of any age, up to the first gap. Returns the stale responses. */
function fillFromCache(
  { cache, http }: QueryClient,
  plan: RequestPlan,
  keepStale: boolean | undefined,
): CacheEntry[] {
  const stale: CacheEntry[] = [];
  let first: CacheEntry | undefined;
  try {
    for (let call; (call = plan.nextCall());) {
      const requestKey = http.keys.keyOf(call);
      const entry = cache.newest(requestKey, call, keepStale);
      if (!entry) break;
      plan.add(entry);
      first ??= entry;
      // Each request follows from the response before it, so no response may be older than the first.
      const isOlderThanFirst = entry.sequence < first.sequence;
      if (isOlderThanFirst || !cache.use(requestKey, http.demandOf(call))) stale.push(entry);
    }
  } catch {
    // The plan has run the app's code, which runs again later, when its error can be shown.
  }
  return stale;
}

/** The writes to show on cached responses, or `undefined` if they lack a write that is forgotten. */
function writesFor(responses: CacheEntry[], log: WriteLog): Write[] | undefined {
  const isKeptStale = responses.some(isInvalidated);
  const recent =
    responses.length &&
    (isKeptStale || log.pending.size) &&
    log.since(oldestSequenceOf(responses), responses[0].requestKey);
  if (!recent) return isKeptStale ? undefined : keysOf(log.pending);
  // A valid response includes every write that has ended. Its commits are still needed, because
  // the update of an earlier, pending write would hide them.
  return recent.filter(
    ({ commit, endedAt }) =>
      isKeptStale ||
      endedAt === NOT_YET ||
      responses.some((entry) => commit?.applyTo(entry) === 'applied'),
  );
}

export function findCachedStart(
  client: QueryClient,
  plan: RequestPlan,
  keepStale: boolean | undefined,
  createOverlay: () => Overlay,
): CachedStart {
  const stale = fillFromCache(client, plan, keepStale);
  const cached = plan.result();
  const isFresh = cached.length > 0 && stale.length === 0;
  const refetchAfter = isFresh ? undefined : newestSequenceOf(stale);

  function startOn(responses: CacheEntry[]): CachedStart {
    const writes = writesFor(responses, client.writeLog);
    const overlay = createOverlay();
    writes?.forEach((write) => overlay.set(write));
    overlay.showOn(responses);
    if (!writes || overlay.missingEditCount > MOST_MISSING_UPDATES) return startOn([]);
    return { responses, overlay, isKeptStale: responses.some(isInvalidated), refetchAfter };
  }
  return startOn(cached);
}
