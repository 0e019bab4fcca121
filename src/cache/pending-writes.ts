import { keysOf } from '../util/sets';
import type { Invalidation, Matches, Target } from './invalidation';
import { matcherFor } from './invalidation-match';
import { Listeners } from './listeners';

export interface WriteListener {
  /** A write has begun, and will make this invalidation when it ends. */
  writeBegun?(matches: Matches, invalidation: Invalidation): void;
  /** Under `share`, a request that writes to these addresses has begun or ended, in any tab. */
  wrote?(addresses: string[]): void;
}

/**
 * The writes that have begun and not ended, each known by what it will invalidate. A response that
 * such a write names may or may not include the write, so persistence stores it as stale.
 */
export class PendingWrites {
  readonly listeners = new Listeners<WriteListener>();
  private writes = new Set<Invalidation[]>();

  /** Returns a function to call when the write has ended. That function invalidates nothing. */
  begin(invalidations: Invalidation[]): () => void {
    this.writes.add(invalidations);
    for (const each of invalidations)
      this.listeners.tell((listener) => listener.writeBegun?.(matcherFor(each), each));
    return () => void this.writes.delete(invalidations);
  }

  /** What all the pending writes will invalidate. */
  invalidations(): Invalidation[] {
    return ([] as Invalidation[]).concat(...keysOf(this.writes));
  }

  willInvalidate(target: Target): boolean {
    return this.invalidations().some((invalidation) => matcherFor(invalidation)(target));
  }

  announceWrite(addresses: string[]): void {
    this.listeners.tell((listener) => listener.wrote?.(addresses));
  }
}
