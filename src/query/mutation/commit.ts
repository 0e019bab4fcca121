import type { CacheEntry } from '../../cache/cache-entry';
import { keysOf } from '../../util/sets';
import { adopt } from '../value/adopt';
import type { QueryClient } from '../fetch/client';
import { areFoundAlike, type Edit, Editor, inWhole, touchesAny } from '../updates/edits';
import type { QueryLayout } from '../value/layouts';
import type { Show } from '../types';
import { collectUpdates, type Update } from '../updates/show';
import { type CommitEffect, PENDING, type Write, type WriteCommit } from '../updates/writes';

interface CommitEdit extends Edit {
  readonly update: Update;
}

/**
 * Puts the server's own result of a write into cached responses. It only saves a refetch, so it
 * leaves a response alone whenever it is in doubt. It meets each response once, when that is
 * invalidated for the write, shown by a query, or arrives from a request that was in flight.
 */
export class Commit implements WriteCommit {
  readonly edited: CacheEntry[] = [];
  private effects = new WeakMap<CacheEntry, CommitEffect>();
  private edits = new WeakMap<CacheEntry, CommitEdit[]>();
  /** Something else has changed the server's data during the write, perhaps after it. */
  private wasInvalidated: boolean;

  constructor(
    private client: QueryClient,
    private write: Write,
    readonly updates: Update[],
  ) {
    this.wasInvalidated = client.invalidatedAt > write.sentAt;
  }

  effectOn(entry: CacheEntry): CommitEffect {
    let effect = this.effects.get(entry);
    if (effect) return effect;
    try {
      effect = this.applyTo(entry);
    } catch (error) {
      this.client.runtime.reportSoon(error);
      effect = 'none';
    }
    this.effects.set(entry, effect);
    return effect;
  }

  editsOf(entry: CacheEntry): CommitEdit[] {
    const edits = this.edits.get(entry) ?? this.bind(this.updates, entry);
    this.edits.set(entry, edits);
    return edits;
  }

  /** What some updates do to a response. There is nothing unless one of them touches it. */
  private bind(updates: Update[], entry: CacheEntry): CommitEdit[] {
    for (const layout of this.client.layouts.of(entry)) {
      const edits: CommitEdit[] = [];
      for (const update of updates) {
        const edit = update.editFor(entry.requestKey, layout);
        if (edit) edits.push({ ...edit, update });
      }
      if (touchesAny(edits, entry.response.data)) return edits;
    }
    return [];
  }

  private applyTo(entry: CacheEntry): CommitEffect {
    const { cache, layouts, utils } = this.client;
    const edits = this.isOlder(entry) ? this.editsOf(entry) : [];
    if (edits.length === 0 || !this.isCurrentUsers(entry)) return 'none';
    const all = layouts.of(entry);
    const isDoubtful = (edit: CommitEdit): boolean => this.isDoubtful(edit, entry, all);
    if (edits.some(isDoubtful) || this.hasRival(entry, edits)) return 'none';
    // It cannot be applied a second time, on top of the earlier update that would hide it.
    if (edits.some(({ find }) => find === inWhole) && this.hasEarlierUpdate(entry)) return 'shown';

    const { data } = entry.response;
    let hasFailed = false;
    const editor = new Editor<CommitEdit>(utils, all[0], {
      onThrow: ({ update }, error) => {
        hasFailed = true;
        if (!update.hasThrown) this.client.runtime.reportSoon(error);
        update.hasThrown = true;
      },
      onMisfit: () => (hasFailed = true),
    });
    const edited = editor.apply(data, edits);
    if (hasFailed) return 'none';
    cache.edit(entry, adopt(utils, edited, data, /^load/.test(entry.key)));
    this.edited.push(entry);
    return 'applied';
  }

  /** A response that was restored afterwards had the commit when it was persisted. */
  private isOlder({ cachedAt, sequence }: CacheEntry): boolean {
    return (sequence < 0 ? cachedAt! : sequence) < this.write.endedAt;
  }

  /** Without `varyBy`, only a default header tells users apart. */
  private isCurrentUsers({ requestKey }: CacheEntry): boolean {
    const { cache, http } = this.client;
    if (requestKey.user !== cache.user.tryId()) return false;
    const sent = requestKey.headers;
    const now = sent && http.keys.keyOf(http.calls.read(requestKey.url)).headers;
    return Object.keys(now ?? {}).every((name) => name === 'accept' || sent![name] === now![name]);
  }

  private isDoubtful(edit: CommitEdit, entry: CacheEntry, layouts: QueryLayout[]): boolean {
    const { verb } = edit.update;
    const { sentAt } = this.write;
    if (edit.fits?.(entry.response.data) === false) return true;
    // It may be newer than the write's result.
    if (this.wasInvalidated && entry.sequence > sentAt) return true;
    // Its queries do not agree on where the records are.
    if (layouts.length > 1 && (verb === 'patch' || verb === 'remove')) return true;
    // Rows would move between pages.
    if (layouts.some(({ isPaged }) => isPaged) && (verb === 'update' || verb === 'remove'))
      return true;
    // It may have the write already.
    return verb === 'update' && (entry.cachedAt ?? PENDING) > sentAt;
  }

  /** Whether another commit has changed it during the write: which of the two is newer is not known. */
  private hasRival(entry: CacheEntry, edits: CommitEdit[]): boolean {
    const { endedAt, queue, sentAt } = this.write;
    const others = this.client.writes.since(sentAt, entry.requestKey);
    const mayOverlap = (rival: Edit): boolean =>
      edits.some((edit) => !areFoundAlike(edit, rival) || edit.id === rival.id);
    return (
      !others ||
      others.some((other) => {
        const rivals = other.endedAt < endedAt ? (other.commit?.editsOf(entry) ?? []) : [];
        return other.queue === queue ? rivals.some(mayOverlap) : rivals.length > 0;
      })
    );
  }

  private hasEarlierUpdate(entry: CacheEntry): boolean {
    const { writes } = this.client;
    const candidates = writes.since(entry.sequence, entry.requestKey) ?? keysOf(writes.pending);
    return candidates.some(
      ({ commit, order, updates }) =>
        order < this.write.order &&
        (commit?.effectOn(entry) ?? 'none') !== 'applied' &&
        this.bind(updates, entry).length > 0,
    );
  }
}

/** `$query.commit`: a write that has succeeded at once, and of which no other tab is told. */
export function commitWithoutWrite(client: QueryClient, describe: (show: Show) => unknown): void {
  client.checkUser();
  const updates = collectUpdates(client.utils, describe);
  const now = client.cache.tick();
  const write: Write = {
    order: now,
    sentAt: now,
    endedAt: PENDING,
    updates: [],
    label: '$query.commit',
    isLocal: true,
  };
  client.writes.begin(write);
  write.commit = new Commit(client, write, updates);
  client.endWrite(write, true, []);
}
