// How the beginning and the end of a write reach the queries and the cache.
import type { CacheEntry } from '../../cache/cache-entry';
import type { Invalidation } from '../../cache/invalidation';
import type { Utils } from '../../http-once/utils';
import { keysOf } from '../../util/sets';
import { isString } from '../../util/values';
import type { QueryClient } from '../fetch/client';
import type { Show } from '../types';
import { collectUpdates } from '../updates/show';
import { isAboutOtherRecords, type Update } from '../updates/update';
import { NOT_YET, updatesOf, type Write } from '../updates/writes';
import { Commit } from './commit';

/** An invalidation, with the updates that ask for it. */
type NamedInvalidation = Invalidation & { updates: Update[] };

/** What these updates invalidate when their write ends, without duplicates. */
export function invalidationsOf(utils: Utils, updates: Update[]): NamedInvalidation[] {
  const byKey = new Map<unknown, NamedInvalidation>();
  for (const update of updates) {
    const { listUrl, match: given, where } = update;
    // A list may be requested with a suffix or without. Its records lie below the URL without one.
    const stem = listUrl ? utils.withoutSuffix(given as string) : given;
    for (const match of listUrl ? [stem, given === stem ? `${stem}.json` : given] : [given]) {
      const key = isString(match) ? JSON.stringify([match, where]) : {};
      if (!byKey.has(key)) byKey.set(key, { match, where, updates: [] });
      byKey.get(key)!.updates.push(update);
    }
  }
  return keysOf(byKey).map((key) => byKey.get(key)!);
}

/** Shows the write's optimistic updates. */
export function beginWrite(client: QueryClient, write: Write): void {
  client.writeLog.begin(write);
  client.watchWhileInUse();
  client.openQueries.forEach((query) => query.onWriteBegun(write));
  client.markChanged();
}

export interface WriteEnd {
  hasSucceeded: boolean;
  commit?: Commit;
  /** What to invalidate beside what the updates name. Without this list, nothing at all is invalidated. */
  invalidates?: Invalidation[];
}

/** Rolls back or commits the write's updates, and invalidates the responses that the commit has not edited. */
export function endWrite(
  client: QueryClient,
  write: Write,
  { hasSucceeded, commit, invalidates }: WriteEnd,
): void {
  const { cache, runtime, utils } = client;
  const { isLocal, label: causedBy } = write;
  write.commit = commit;
  write.endedAt = cache.tick();
  if (client.writeLog.end(write, hasSucceeded, client.checkUser()))
    client.openQueries.forEach((query) => query.onWriteEnded(write, hasSucceeded));
  if (commit)
    cache.forEach((entry) => {
      if (entry.state !== 'invalidated' && !entry.requestKey.isShared) commit.applyTo(entry);
    });
  if (invalidates) {
    const idKeys = keysOf(client.idKeys);
    const invalidate = (invalidation: Invalidation): void => {
      try {
        cache.invalidate({ ...invalidation, causedBy });
      } catch (error) {
        // The app's predicate has thrown, which must not keep the write from ending.
        runtime.reportSoon(error);
      }
    };
    invalidationsOf(utils, updatesOf(write)).forEach((named) => {
      const isUpToDate = (entry: CacheEntry): boolean =>
        commit!.isAppliedTo(entry) ||
        named.updates.every((update) => isAboutOtherRecords(utils, update, entry, idKeys));
      invalidate({ ...named, isLocal, isUpToDate: commit && isUpToDate });
    });
    invalidates.forEach(invalidate);
  }
  commit?.editedEntries.splice(0).forEach((entry) => cache.announceEdit(entry));
  client.watchWhileInUse();
  client.markChanged();
}

/** Whether a commit is still needed for a pending write, a response in flight, or `keepStale`. */
function mayBeNeededLater({ cache, flights, writeLog }: QueryClient, commit: Commit): boolean {
  let isNeeded = writeLog.pending.size > 0 || cache.hasFlights || flights.count() > 0;
  cache.forEach((entry) => {
    isNeeded ||= entry.state === 'invalidated' && commit.mayTouch(entry);
  });
  return isNeeded;
}

/** `$query.commit`, which is a write that succeeds at once. */
export function commitWithoutWrite(client: QueryClient, describe: (show: Show) => unknown): void {
  client.checkUser();
  const updates = collectUpdates(client.utils, describe);
  const now = client.cache.tick();
  const write: Write = {
    calledAt: now,
    sentAt: now,
    endedAt: NOT_YET,
    optimisticUpdates: [],
    label: '$query.commit',
    isLocal: true,
  };
  client.writeLog.begin(write);
  const commit = new Commit(client, write, updates);
  endWrite(client, write, { hasSucceeded: true, commit, invalidates: [] });
  if (!mayBeNeededLater(client, commit)) client.writeLog.forgetLast(write);
}
