import type { CacheEntry } from '../../cache/cache-entry';
import { keysOf } from '../../util/sets';
import type { QueryClient } from '../fetch/client';
import type { QueryLayout } from '../fetch/layouts';
import { Editor, findInSameWay } from '../updates/editor';
import { inWhole } from '../updates/finders';
import { type Edit, reportOnce, touchesAny, type Update } from '../updates/update';
import { type CommitEffect, NOT_YET, type Write, type WriteCommit } from '../updates/writes';
import { adopt } from '../value/adopt';

/**
 * Puts the server's result of a write into cached responses. That only saves a refetch, so a commit
 * leaves a response alone unless it is sure to be right. It decides once for each response: when the
 * write ends, when a request from before that arrives, or when a query opens on the response.
 */
export class Commit implements WriteCommit {
  /** The responses that have been edited, until the cache's listeners are told of them. */
  readonly editedEntries: CacheEntry[] = [];
  private effectByEntry = new WeakMap<CacheEntry, CommitEffect>();
  private edits = new WeakMap<CacheEntry, Edit[]>();
  /** Something else changed the server's data during the write, and may have come after the write. */
  private wasInvalidated: boolean;

  constructor(
    private client: QueryClient,
    private write: Write,
    readonly updates: Update[],
  ) {
    this.wasInvalidated = client.invalidatedAt > write.sentAt;
  }

  applyTo(entry: CacheEntry): CommitEffect {
    let effect = this.effectByEntry.get(entry);
    if (effect) return effect;
    try {
      effect = this.applyIfSafe(entry);
    } catch (error) {
      this.client.runtime.reportSoon(error);
      effect = 'none';
    }
    this.effectByEntry.set(entry, effect);
    return effect;
  }

  isAppliedTo(entry: CacheEntry): boolean {
    return this.effectByEntry.get(entry) === 'applied';
  }

  mayTouch(entry: CacheEntry): boolean {
    return this.editsOf(entry).length > 0;
  }

  editsOf(entry: CacheEntry): Edit[] {
    const edits = this.edits.get(entry) ?? this.editsFor(this.updates, entry);
    if (edits.length) this.edits.set(entry, edits);
    return edits;
  }

  /** The edits that some updates have for a response. The list is empty unless an edit can change it. */
  private editsFor(updates: Update[], entry: CacheEntry): Edit[] {
    const { layouts } = this.client;
    const mayApply = ({ matches, holdsRecord }: Update): unknown =>
      matches(entry.requestKey) && holdsRecord?.(entry) !== false;
    for (const layout of updates.some(mayApply) ? layouts.of(entry) : []) {
      const edits: Edit[] = [];
      for (const update of updates) {
        const edit = update.editFor(entry.requestKey, layout);
        if (edit) edits.push(edit);
      }
      if (touchesAny(edits, entry)) return edits;
    }
    return [];
  }

  private applyIfSafe(entry: CacheEntry): CommitEffect {
    const { cache, closedToCommits, runtime, utils } = this.client;
    const edits = this.isOlderThanWrite(entry) ? this.editsOf(entry) : [];
    if (edits.length === 0 || closedToCommits.has(entry) || !this.isForCurrentUser(entry))
      return 'none';
    const layouts = this.client.layouts.of(entry);
    const isUnsafe = (edit: Edit): boolean => this.isUnsafe(edit, entry, layouts);
    if (edits.some(isUnsafe) || this.overlapsAnotherCommit(entry, edits)) return 'none';
    // An earlier write's optimistic update would hide the commit. Other edits are repeated on top of
    // that update, but a `show.update` must run only once, so it runs on top and not in the cache.
    if (edits.some(({ find }) => find === inWhole) && this.hasEarlierUpdate(entry)) return 'shown';

    const { data } = entry.response;
    let hasFailed = false;
    const editor = new Editor(utils, layouts[0], {
      onThrow: ({ update }, error) => {
        hasFailed = true;
        reportOnce(runtime, update, error);
      },
      onWrongShape: () => (hasFailed = true),
    });
    const edited = editor.apply(data, edits);
    if (hasFailed) return 'none';
    const isFromLoad = /^load/.test(entry.key);
    cache.edit(entry, adopt(utils, edited, data, isFromLoad));
    this.editedEntries.push(entry);
    return 'applied';
  }

  /** A persisted response that was restored after the write had the commit when it was persisted. */
  private isOlderThanWrite({ cachedAt, sequence }: CacheEntry): boolean {
    const isRestored = sequence < 0;
    return (isRestored ? cachedAt! : sequence) < this.write.endedAt;
  }

  /** Without `varyBy`, only a default header, such as a token, tells users apart. */
  private isForCurrentUser({ requestKey }: CacheEntry): boolean {
    const { cache, http } = this.client;
    if (requestKey.user !== cache.user.tryId()) return false;
    const sent = requestKey.headers;
    const now = sent && http.keys.keyOf(http.calls.read(requestKey.url)).headers;
    return Object.keys(now ?? {}).every((name) => name === 'accept' || sent![name] === now![name]);
  }

  private isUnsafe(edit: Edit, entry: CacheEntry, layouts: QueryLayout[]): boolean {
    const { verb } = edit.update;
    const { sentAt } = this.write;
    if (edit.fits?.(entry.response.data) === false) return true;
    // The response may be newer than the write's result.
    if (this.wasInvalidated && entry.sequence > sentAt) return true;
    // The response's queries do not agree on where its records are.
    if (layouts.length > 1 && (verb === 'patch' || verb === 'remove')) return true;
    // Adding or removing a row moves other rows between pages.
    if (layouts.some(({ isPaged }) => isPaged) && (verb === 'update' || verb === 'remove'))
      return true;
    // The response may include the write already, and an update, such as an append, must not repeat it.
    return verb === 'update' && (entry.cachedAt ?? NOT_YET) > sentAt;
  }

  /** Whether another commit changed the response during this write. Which of the two is newer is unknown. */
  private overlapsAnotherCommit(entry: CacheEntry, edits: Edit[]): boolean {
    const { endedAt, queue, sentAt } = this.write;
    const others = this.client.writeLog.since(sentAt, entry.requestKey);
    const mayHitSameRecord = (other: Edit): boolean =>
      edits.some((edit) => !findInSameWay(edit, other) || edit.id === other.id);
    return (
      !others ||
      others.some((other) => {
        const otherEdits = other.endedAt < endedAt ? (other.commit?.editsOf(entry) ?? []) : [];
        return other.queue === queue ? otherEdits.some(mayHitSameRecord) : otherEdits.length > 0;
      })
    );
  }

  /** Whether queries show the optimistic update of an earlier write on top of this response. */
  private hasEarlierUpdate(entry: CacheEntry): boolean {
    const { writeLog } = this.client;
    const candidates = writeLog.since(entry.sequence, entry.requestKey) ?? keysOf(writeLog.pending);
    return candidates.some(
      ({ calledAt, commit, optimisticUpdates }) =>
        calledAt < this.write.calledAt &&
        commit?.applyTo(entry) !== 'applied' &&
        this.editsFor(optimisticUpdates, entry).length > 0,
    );
  }
}
