import { afterDigest } from '../util/angular-private';
import type { Runtime } from '../work/runtime';

/** A request that is older than this may have hung, so nothing waits for it. In ms. */
export const LONGEST_WAIT = 5000;

/** One read's place in the order of calls. */
export interface Place {
  readonly order: number;
  readonly madeAt: number;
  /** Its caller has no outcome yet. */
  isOpen: boolean;
  /** For a hit or a joined call that waits: called once no earlier read is open. */
  onFirst: (() => void) | undefined;
  next: Place | undefined;
}

/**
 * The reads whose callers have no outcome yet, in the order of their calls. A hit or a joined call
 * waits for the earlier ones. Otherwise it would overtake them, and an app that shows whichever
 * response comes last would show the wrong one.
 */
export class OpenReads {
  private first: Place | undefined;
  private last: Place | undefined;
  private count = 0;
  private willAdvance = false;

  constructor(private runtime: Runtime) {}

  open(): Place {
    const madeAt = this.runtime.clock.now();
    const place = {
      order: this.count++,
      madeAt,
      isOpen: true,
      onFirst: undefined,
      next: undefined,
    };
    if (this.oldest()) this.last!.next = place;
    else this.first = place;
    return (this.last = place);
  }

  /** Call it just before the read's outcome is delivered. */
  close(place: Place): void {
    place.isOpen = false;
    place.onFirst = undefined;
    if (this.willAdvance || !this.oldest()?.onFirst) return;
    this.willAdvance = true;
    // Within one digest, an outcome could overtake another on its way through the interceptors.
    afterDigest(this.runtime.get('$rootScope'), () => {
      this.willAdvance = false;
      this.runtime.inDigest(() => this.advance());
    });
  }

  /** For how many more ms the oldest open read keeps `place` waiting, at most. */
  waitOf(place: Place): number {
    const oldest = this.oldest();
    if (!oldest || oldest.order >= place.order) return 0;
    return Math.max(1, LONGEST_WAIT - this.runtime.clock.ageOf(oldest.madeAt));
  }

  /** The first place that still counts. It forgets those in front of that one. */
  private oldest(): Place | undefined {
    const { clock } = this.runtime;
    const counts = ({ isOpen, madeAt }: Place): boolean =>
      isOpen && clock.ageOf(madeAt) < LONGEST_WAIT;
    for (let place = this.first; place && !counts(place); place = this.first) {
      this.first = place.next;
      // A request that never ends would keep every later place in memory.
      place.next = undefined;
    }
    return this.first;
  }

  private advance(): void {
    for (let place = this.oldest(); place?.onFirst; place = this.oldest()) {
      const { onFirst } = place;
      place.onFirst = undefined;
      onFirst();
    }
  }
}
