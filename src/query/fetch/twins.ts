// Twins are live queries of one request. A refetch waits for a twin's fetch as it would for the
// query's own. Else the two would fall out of step, and each send a request for every invalidation.
import type { QueryClient, Subscriber } from './client';
import type { PageFetch } from './fetch';

/** A twin's request that takes longer than this, in ms, may have hung. */
export const LONGEST_WAIT_FOR_TWIN = 1000;

/** The fetch to wait for, where a refetch with this `ttl` would send a request beside it. */
export function twinFetchAhead(
  client: QueryClient,
  query: Subscriber,
  ttl: number,
): PageFetch | undefined {
  const { overlay, requestKey } = query;
  const { after, refetch } = query.state;
  if (!refetch || refetch === 'first use' || !client.cache.wouldSend(requestKey, { ttl, after }))
    return undefined;
  for (const twin of client.queriesOf(requestKey)) {
    const { is, fetch } = twin.state.status;
    // The query would drop a fetch of its own that is older than a write which it shows.
    const isOfUse = fetch && !fetch.flight?.isOverdue && fetch.sequence > overlay.lacksUntil;
    if (is === 'fetching' && isOfUse && twin.id === query.id) return fetch;
  }
  return undefined;
}
