import type { CacheEntry } from '../cache/cache-entry';
import type { RequestKey } from '../cache/request-key';
import { keysOf } from '../util/sets';
import type { UrlMatch } from '../util/url';
import type { QueryClient } from './fetch/client';
import type { RegisteredQuery } from './fetch/registry';
import type { Update } from './updates/update';
import { NOT_YET, type Write } from './updates/writes';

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
  function currentQueries(): RegisteredQuery[] {
    const queries: RegisteredQuery[] = [];
    client.openQueries.forEach(
      (query) => query.state.status.is !== 'closed' && queries.push(query),
    );
    return queries;
  }

  return {
    version: () => `${client.changeCount} ${client.observers.size}`,

    queries: () =>
      currentQueries().map(({ call, requestKey, state }) => ({
        requestKey,
        method: call.method,
        entries: state.responses,
      })),

    updates(): UpdateSnapshot[] {
      const snapshots = new Map<Update, UpdateSnapshot>();
      function count(update: Update, { endedAt }: Write, more: number): void {
        const { verb, match, subject } = update;
        const liveQueries = (snapshots.get(update)?.liveQueries ?? 0) + more;
        const isWritten = endedAt !== NOT_YET;
        snapshots.set(update, { id: update, verb, match, subject, isWritten, liveQueries });
      }
      client.writeLog.pending.forEach((write) =>
        write.optimisticUpdates.forEach((update) => count(update, write, 0)),
      );
      for (const { overlay } of currentQueries())
        overlay.edits.forEach(({ update, write }) => count(update, write, 1));
      return keysOf(snapshots).map((update) => snapshots.get(update)!);
    },

    reconnect: () => client.onRevisit('reconnect'),
  };
}
