import type { Cache } from '../http-once/cache';
import type { Answer } from '../http-once/flight';
import type { Change } from '../query/changes';
import type { Hub } from '../query/hub';

/** An answer that the cache or a live query holds. Its key has header values, so it is never shown. */
export interface Entry {
  readonly answer: Answer;
  /** A live query keeps showing an answer that was invalidated or evicted. */
  readonly isStored: boolean;
  liveQueries: number;
}

/** An optimistic change whose write is unsettled, or that a live query still shows. */
export interface OpenChange {
  readonly change: Change;
  liveQueries: number;
}

function compare(one: string, other: string): number {
  return Number(one > other) - Number(one < other);
}

/** By URL, so that no row moves when its answer is renewed. */
function inOrder({ answer: one }: Entry, { answer: other }: Entry): number {
  return compare(one.identity.url, other.identity.url) || compare(one.key, other.key);
}

export function entriesOf(cache: Cache, hub: Hub | undefined): Entry[] {
  const entries = new Map<string, Entry>();
  cache.answers.forEach((answer) =>
    entries.set(answer.key, { answer, isStored: true, liveQueries: 0 }),
  );
  hub?.views.forEach(({ feed }) =>
    feed?.pages.forEach((answer) => {
      const entry = entries.get(answer.key) ?? { answer, isStored: false, liveQueries: 0 };
      entry.liveQueries++;
      entries.set(answer.key, entry);
    }),
  );
  return Array.from(entries.values()).sort(inOrder);
}

export function openChangesOf(hub: Hub | undefined): OpenChange[] {
  const counts = new Map<Change, number>();
  hub?.writes.forEach(({ changes }) => changes.forEach((change) => counts.set(change, 0)));
  hub?.views.forEach(({ feed }) =>
    feed?.changes.forEach((change) => counts.set(change, (counts.get(change) ?? 0) + 1)),
  );
  return Array.from(counts, ([change, liveQueries]) => ({ change, liveQueries }));
}

/** Spares what lies below its URL, and the entries of that URL for another user, header or body. */
export function invalidateOnly(cache: Cache, { key, identity }: Answer): void {
  cache.invalidate({ match: (url) => url === identity.url, onlyKey: key });
}
