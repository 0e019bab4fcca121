import type { CacheEntry } from '../cache/cache-entry';
import type { RequestKey } from '../cache/request-key';
import { keysOf } from '../util/sets';
import type { UrlMatch } from '../util/url';
import type { QueryClient, Subscriber } from './fetch/client';
import type { Update } from './updates/show';
import { PENDING, type Write } from './updates/writes';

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
  const currentQueries = (): Subscriber[] =>
    keysOf(client.queries).filter(({ state }) => state.status.is !== 'closed');

  return {
    version: () => `${client.version} ${client.observers.size}`,

    queries: () =>
      currentQueries().map(({ call, requestKey, state }) => ({
        requestKey,
        method: call.method,
        entries: state.pages,
      })),

    updates(): UpdateSnapshot[] {
      const snapshots = new Map<Update, UpdateSnapshot>();
      function count(update: Update, { endedAt }: Write, more: number): void {
        const { verb, match, subject } = update;
        const liveQueries = (snapshots.get(update)?.liveQueries ?? 0) + more;
        const isWritten = endedAt !== PENDING;
        snapshots.set(update, { id: update, verb, match, subject, isWritten, liveQueries });
      }
      client.writes.pending.forEach((write) =>
        write.updates.forEach((update) => count(update, write, 0)),
      );
      for (const { overlay } of currentQueries())
        overlay.edits.forEach(({ update, write }) => count(update, write, 1));
      return keysOf(snapshots).map((update) => snapshots.get(update)!);
    },

    reconnect: () => client.revisit('reconnect'),
  };
}
