import type { CacheEntry } from '../../cache/cache-entry';
import type { RequestKey } from '../../cache/request-key';
import { keysOf } from '../../util/sets';
import type { Edit, Update } from './update';

/** The `sentAt` or `endedAt` of a write that has not come so far. It is later than every tick. */
export const NOT_YET = Infinity;

/**
 * What a commit does to one response:
 * - `applied`: the response's data has been edited, and needs no refetch.
 * - `shown`: queries show the commit's updates on top of the response, until a refetch.
 * - `none`: for this response, the write counts as a write without a commit.
 */
export type CommitEffect = 'applied' | 'shown' | 'none';

/** What queries need of a `Commit`. */
export interface WriteCommit {
  readonly updates: Update[];
  /** Whether the commit has, or had before it was applied, any edit for a response. */
  mayTouch(entry: CacheEntry): boolean;
  /** Edits the response if that is safe. A second call for one response only repeats the result. */
  applyTo(entry: CacheEntry): CommitEffect;
  /** The edits that the commit has for a response, whether or not they are safe. */
  editsOf(entry: CacheEntry): Edit[];
}

/** One call of a mutation, or of `$query.commit`. Its times are ticks of `Cache.tick`. */
export interface Write {
  readonly calledAt: number;
  /** When its first attempt began. */
  sentAt: number;
  /** A response that was requested after this tick includes the write. */
  endedAt: number;
  /** The queue that keeps the write in order with other writes. */
  readonly queue?: object;
  /** It came from `$query.commit`, so other tabs are not told. */
  readonly isLocal?: boolean;
  readonly optimisticUpdates: Update[];
  /** A name for the devtools, such as `PATCH /persons/1`. */
  label: string;
  /** Set when a write with a `commit` succeeds. */
  commit?: WriteCommit;
  /** Called when the user changes, after which no further request of the write may be sent. */
  abandon?(): void;
}

/** The optimistic updates of a write, followed by the updates of its commit. */
export function updatesOf({ optimisticUpdates, commit }: Write): Update[] {
  return optimisticUpdates.concat(commit?.updates ?? []);
}

/** How many successful writes are remembered. Each keeps the data of its updates in memory. */
const HISTORY_LENGTH = 100;

/** The current user's pending writes, and the latest successful writes, which older responses lack. */
export class WriteLog {
  readonly pending = new Set<Write>();
  /** The pending and the remembered writes, in call order. */
  private all = new Set<Write>();
  private succeededWrites: Write[] = [];
  /** By user, when the newest of the forgotten writes ended. */
  private forgottenAt = new Map<string, number>();

  begin(write: Write): void {
    this.pending.add(write);
    this.all.add(write);
  }

  /** Returns `false` for a write of an earlier user, which `clear` has removed already. */
  end(write: Write, hasSucceeded: boolean, user: string): boolean {
    const { all, succeededWrites } = this;
    if (!this.pending.delete(write)) return false;
    if (!hasSucceeded || updatesOf(write).length === 0) {
      all.delete(write);
    } else if (succeededWrites.push(write) > HISTORY_LENGTH) {
      const oldest = succeededWrites.shift()!;
      all.delete(oldest);
      this.forgottenAt.set(user, oldest.endedAt);
    }
    return true;
  }

  /** Forgets the write that has just ended, because no response lacks it. */
  forgetLast(write: Write): void {
    if (this.succeededWrites[this.succeededWrites.length - 1] === write)
      this.all.delete(this.succeededWrites.pop()!);
  }

  /** Brings a response that has just arrived up to date with the commits that came after its request. */
  applyCommitsTo(entry: CacheEntry): void {
    this.succeededWrites.forEach(({ commit }) => commit?.applyTo(entry));
  }

  /** The writes that had not ended at a tick, in call order, or `undefined` if some are forgotten. */
  since(tick: number, { user }: RequestKey): Write[] | undefined {
    if (tick < (this.forgottenAt.get(user) ?? -Infinity)) return undefined;
    return keysOf(this.all).filter(({ endedAt }) => endedAt > tick);
  }

  /** Forgets all writes of a user who has gone, and returns the writes that were pending. */
  clear(user: string, now: number): Write[] {
    const pending = keysOf(this.pending);
    this.forgottenAt.set(user, now);
    this.pending.clear();
    this.all.clear();
    this.succeededWrites = [];
    return pending;
  }
}
