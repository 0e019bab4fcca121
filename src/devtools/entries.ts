import type { Cache } from '../http-once/cache';
import type { Answer } from '../http-once/flight';
import type { Change } from '../query/changes';
import type { Hub } from '../query/hub';

/** An answer that the cache or a live query holds. Its key has header values, so it is never shown. */
export interface Entry {
  readonly answer: Answer;
  /** It came from `$httpPersist`, or only live queries have it, since it was invalidated or evicted. */
  readonly remark?: 'restored' | 'no longer stored';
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
  function entryFor(answer: Answer, remark?: Entry['remark']): Entry {
    if (!entries.has(answer.key)) entries.set(answer.key, { answer, remark, liveQueries: 0 });
    return entries.get(answer.key)!;
  }

  cache.answers.forEach((answer) => entryFor(answer));
  cache.restored.forEach((answer) => entryFor(answer, 'restored'));
  hub?.views.forEach(({ feed }) =>
    feed?.pages.forEach((answer) => entryFor(answer, 'no longer stored').liveQueries++),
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
