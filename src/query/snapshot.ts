import type { CacheEntry } from '../http-once/cache-entry';
import type { RequestKey } from '../http-once/request-key';
import { keysOf } from '../util/sets';
import type { UrlMatch } from '../util/url';
import type { QueryClient } from './client';
import type { OptimisticUpdate } from './optimistic-updates';

/** One live query that has a request. */
export interface QuerySnapshot {
  readonly requestKey: RequestKey;
  readonly method: string;
  /** The responses that it shows. There is none until the first has arrived. */
  readonly entries: readonly CacheEntry[];
}

/** An optimistic update whose write has not ended, or that a live query still shows. */
export interface UpdateSnapshot {
  /** The same in each snapshot of this update. */
  readonly id: object;
  readonly verb: string;
  readonly match: UrlMatch;
  /** The fields of a patch, or the id of a removal. */
  readonly subject: unknown;
  readonly isWritten: boolean;
  readonly liveQueries: number;
}

/** All that the devtools know of live queries. */
export interface LiveQueryInspector {
  /** Changes whenever a snapshot would. */
  version(): string;
  queries(): QuerySnapshot[];
  updates(): UpdateSnapshot[];
  /** Acts as if the browser had come online. */
  reconnect(): void;
}

export function createInspector(client: QueryClient): LiveQueryInspector {
  const { observers, writes } = client;
  return {
    version: () => `${client.version} ${observers.size}`,

    queries(): QuerySnapshot[] {
      const queries: QuerySnapshot[] = [];
      observers.forEach(({ state }) => {
        if (state)
          queries.push({
            requestKey: state.requestKey,
            method: state.call.method,
            entries: state.pages,
          });
      });
      return queries;
    },

    updates(): UpdateSnapshot[] {
      const counts = new Map<OptimisticUpdate, number>();
      writes.forEach(({ changes }) => changes.forEach((update) => counts.set(update, 0)));
      observers.forEach(({ state }) =>
        state?.changes.forEach((update) => counts.set(update, (counts.get(update) ?? 0) + 1)),
      );
      return keysOf(counts).map((update) => ({
        id: update,
        verb: update.verb,
        match: update.match,
        subject: update.subject,
        isWritten: isFinite(update.endedAt),
        liveQueries: counts.get(update)!,
      }));
    },

    reconnect: () => observers.forEach((observer) => observer.revisit('reconnect')),
  };
}
