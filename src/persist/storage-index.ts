import type { Clock } from '../util/clock';
import { keysOf } from '../util/sets';
import type { Entry } from './entry';

export interface Known extends Entry {
  /** It may be a response that this page has invalidated, from a tab that had not heard yet. */
  isSuspect?: boolean;
  /** It was read from the storage, and not written by this page. */
  wasRead?: boolean;
}

export function sizeOf(key: string, { text }: Entry): number {
  return key.length + text.length;
}

/** What this page knows to be in the storage, oldest first. */
export class StorageIndex {
  /** In characters, keys included. */
  size = 0;
  private entries = new Map<string, Known>();

  get(key: string): Known | undefined {
    return this.entries.get(key);
  }

  /** Adds it as the newest. */
  set(key: string, entry: Known): void {
    this.delete(key);
    this.entries.set(key, entry);
    this.size += sizeOf(key, entry);
  }

  delete(key: string): void {
    const entry = this.get(key);
    if (entry) this.size -= sizeOf(key, entry);
    this.entries.delete(key);
  }

  keys(): string[] {
    return keysOf(this.entries);
  }

  oldestKey(): string | undefined {
    // The first browsers with a `Map` returned it no iterators.
    return this.entries.keys ? this.entries.keys().next().value : this.keys()[0];
  }

  /** What cannot be read counts as the oldest. */
  sort(clock: Clock): void {
    this.keys()
      .map((key) => {
        const entry = this.get(key)!;
        return {
          key,
          entry,
          age: entry.head ? clock.ageOf(entry.head.arrivedAt) : Number.MAX_VALUE,
        };
      })
      .sort((one, other) => other.age - one.age)
      .forEach(({ key, entry }) => this.set(key, entry));
  }
}
