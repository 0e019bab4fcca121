import type { CacheEntry } from '../../cache/cache-entry';
import type { RequestKey } from '../../cache/request-key';
import { keysOf } from '../../util/sets';
import type { Edit } from './edits';
import type { Update } from './show';

/** The `endedAt` of a write that has not. */
export const PENDING = Infinity;

/**
 * What a commit has done to a response. It is `applied` to the cached data, or only `shown` on top
 * of it until a refetch. With `none`, the write counts as one without a commit.
 */
export type CommitEffect = 'applied' | 'shown' | 'none';

export interface WriteCommit {
  readonly updates: Update[];
  /** The responses that it has been applied to, until they are announced. */
  readonly edited: CacheEntry[];
  /** The first call for a response applies it, if that is safe. */
  effectOn(entry: CacheEntry): CommitEffect;
  editsOf(entry: CacheEntry): Edit[];
}

/** One call of a mutation. Its moments are by `Cache.tick`. */
export interface Write {
  /** When it was called. */
  readonly order: number;
  readonly queue?: object;
  /** Other tabs are not told of it. */
  readonly isLocal?: boolean;
  /** The optimistic ones. */
  readonly updates: Update[];
  /** What the devtools call it. */
  label: string;
  sentAt: number;
  commit?: WriteCommit;
  /** A response that was requested after that has the write in it. */
  endedAt: number;
  /** Its user has gone, so nothing more of it may be sent. */
  abandon?(): void;
}

/** How many successful writes are remembered. */
const HISTORY_LENGTH = 1000;

/** The current user's writes: those that are pending, and the latest that succeeded. */
export class WriteLog {
  readonly pending = new Set<Write>();
  /** The pending and the remembered, in call order. */
  private all = new Set<Write>();
  private succeeded: Write[] = [];
  /** By user, when the last write ended that is no longer known. */
  private forgottenAt = new Map<string, number>();

  begin(write: Write): void {
    this.pending.add(write);
    this.all.add(write);
  }

  /** Returns whether it was still the current user's. */
  end(write: Write, hasSucceeded: boolean, user: string): boolean {
    const { all, succeeded } = this;
    if (!this.pending.delete(write)) return false;
    if (!hasSucceeded || (write.updates.length === 0 && !write.commit)) {
      all.delete(write);
    } else if (succeeded.push(write) > HISTORY_LENGTH) {
      const oldest = succeeded.shift()!;
      all.delete(oldest);
      this.forgottenAt.set(user, oldest.endedAt);
    }
    return true;
  }

  /** The writes that a response may lack, in call order, unless some of them are forgotten. */
  since(sequence: number, { user }: RequestKey): Write[] | undefined {
    if (sequence < (this.forgottenAt.get(user) ?? -Infinity)) return undefined;
    return keysOf(this.all).filter(({ endedAt }) => endedAt > sequence);
  }

  /** Forgets all writes of the user who has gone, and returns those that were pending. */
  clear(user: string, now: number): Write[] {
    const pending = keysOf(this.pending);
    this.forgottenAt.set(user, now);
    this.pending.clear();
    this.all.clear();
    this.succeeded = [];
    return pending;
  }
}
