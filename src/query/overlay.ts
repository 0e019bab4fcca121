import type { CacheEntry } from '../http-once/cache-entry';
import type { RequestKey } from '../http-once/request-key';
import type { Runtime } from '../work/runtime';
import type { Edit } from './edits';
import type { Layout } from './records';
import { oldestOf } from './state';
import type { Update } from './updates';
import { PENDING, type Write } from './writes';

export interface OverlayEdit extends Edit {
  readonly update: Update;
  readonly write: Write;
}

/** The optimistic updates that one query shows on top of its responses, since those may lack them. */
export class Overlay {
  /** In call order. The list is replaced whenever it changes. */
  edits: OverlayEdit[] = [];

  constructor(
    private runtime: Runtime,
    private requestKey: RequestKey,
    private layout: Layout,
  ) {}

  /** Returns whether any of them concerns this query. */
  add(writes: Write[]): boolean {
    const added: OverlayEdit[] = [];
    for (const write of writes) {
      for (const update of write.updates) {
        try {
          const edit = update.editFor(this.requestKey, this.layout);
          if (edit) added.push({ ...edit, update, write });
        } catch (error) {
          this.runtime.reportSoon(error);
        }
      }
    }
    if (added.length) this.edits = this.edits.concat(added);
    return added.length > 0;
  }

  has(write: Write): boolean {
    return this.edits.some((edit) => edit.write === write);
  }

  remove(write: Write): void {
    this.keep((edit) => edit.write !== write);
  }

  /** Removes what these responses have in them. */
  prune(pages: CacheEntry[]): void {
    if (this.edits.length === 0) return;
    const sequence = oldestOf(pages);
    this.keep(({ write }) => write.endedAt > sequence);
  }

  /** How many of them have succeeded. */
  countWritten(): number {
    return this.edits.filter(({ write }) => write.endedAt !== PENDING).length;
  }

  hasPendingWrite(): boolean {
    return this.someFromEnd(({ write }) => write.endedAt === PENDING);
  }

  /** Whether a response that was requested at that moment may lack a write. */
  hasWriteAfter(sequence: number): boolean {
    return this.someFromEnd(({ write }) => write.endedAt > sequence);
  }

  /** The writes that have ended come first, and may be thousands. */
  private someFromEnd(test: (edit: OverlayEdit) => boolean): boolean {
    for (let index = this.edits.length - 1; index >= 0; index--)
      if (test(this.edits[index])) return true;
    return false;
  }

  private keep(test: (edit: OverlayEdit) => boolean): void {
    const kept = this.edits.filter(test);
    if (kept.length < this.edits.length) this.edits = kept;
  }
}
