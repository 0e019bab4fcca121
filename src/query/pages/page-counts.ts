import type { RequestKey } from '../../cache/request-key';
import type { QueryClient } from '../fetch/client';

/** How many pages each infinite list had when the user left it, so that it can open with as many. */
export class PageCounts {
  private counts = new Map<string, number>();
  private sessionNumber = 0;

  constructor(private client: QueryClient) {}

  get({ hash }: RequestKey): number {
    return this.ofSession().get(hash) ?? 1;
  }

  set({ hash }: RequestKey, count: number): void {
    const counts = this.ofSession();
    const { capacity } = this.client.cache;
    counts.delete(hash);
    if (count > 1) counts.set(hash, count);
    // The cache cannot hold the pages of more lists than this, so the oldest count goes.
    counts.forEach((_count, oldest) => counts.size > capacity && counts.delete(oldest));
  }

  /** A new user, or `clear()`, starts with no counts. */
  private ofSession(): Map<string, number> {
    if (this.sessionNumber !== this.client.sessionNumber) this.counts.clear();
    this.sessionNumber = this.client.sessionNumber;
    return this.counts;
  }
}
