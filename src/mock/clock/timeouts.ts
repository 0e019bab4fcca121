/** The part of ngMock's `$browser` that holds the timers of `$timeout`, `$evalAsync` and `$applyAsync`. */
export interface MockBrowser {
  /** In the order in which they are due. */
  deferredFns: { id: number; time: number; fn(): void }[];
  defer: { now: number; cancel(id: number): boolean; flush(ms?: number): void };
}

/** Runs ngMock's timeouts one round at a time. Its own flush never returns from an endless chain. */
export class Timeouts {
  constructor(private $browser: MockBrowser) {}

  /** In ms, and `Infinity` if there is no timeout. */
  timeToNext(): number {
    const { defer, deferredFns } = this.$browser;
    return deferredFns.length ? deferredFns[0].time - defer.now : Infinity;
  }

  /** Moves the time of `$timeout`, and fires nothing. */
  moveTime(ms: number): void {
    this.$browser.defer.now += ms;
  }

  /** Fires the timeouts that are due, but not the timeouts that their callbacks start. */
  fireDue(): void {
    const { defer, deferredFns } = this.$browser;
    deferredFns
      .filter(({ time }) => time <= defer.now)
      // `cancel` takes the timeout off the list, and is false if an earlier callback has done so.
      .forEach(({ id, fn }) => defer.cancel(id) && fn());
  }

  /**
   * Runs `flushIntervals`. After an interval with `invokeApply: false`, ngMock flushes every timeout,
   * however far off. During this call it flushes only the timeouts that are due.
   */
  keepFutureDuring(flushIntervals: () => void): void {
    const { defer } = this.$browser;
    const { flush } = defer;
    defer.flush = () => this.fireDue();
    try {
      flushIntervals();
    } finally {
      defer.flush = flush;
    }
  }
}
