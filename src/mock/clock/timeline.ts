import type { IRootScopeService } from 'angular';
import type { Clock } from '../../util/clock';
import type { Intervals } from './intervals';
import type { LoopGuard } from './loop-guard';
import { answerNextRequest, type FlushableBackend, hasWaitingRequest } from './requests';
import type { Timeouts } from './timeouts';

/**
 * Time moves in multiples of 1/1024 ms, whose sums are exact. Otherwise the steps to a timer at
 * 1000 ms, by way of a random delay, could add up to 999.9999999999999.
 */
const roundUp = (ms: number): number => Math.ceil(ms * 1024) / 1024;

/** Moves the separate times of `$timeout`, `$interval` and the library's ages together. */
export class Timeline {
  constructor(
    private $rootScope: IRootScopeService,
    private backend: FlushableBackend,
    private timeouts: Timeouts,
    private intervals: Intervals,
    private clock: Clock,
  ) {}

  /** Goes from one timer to the next, so the cost depends on the timers and not on `ms`. */
  advance(ms: number, guard: LoopGuard): void {
    this.$rootScope.$digest();
    this.runDueWork(guard);
    let left = roundUp(ms);
    while (left > 0) {
      const step = roundUp(Math.min(left, this.timeouts.timeToNext(), this.intervals.timeToNext()));
      left -= step;
      this.moveTime(step);
      this.runDueWork(guard);
    }
  }

  /** `$interval` moves last: it fires as it moves, and its callbacks must see the new time. */
  private moveTime(ms: number): void {
    this.clock.offset += ms;
    this.timeouts.moveTime(ms);
    this.timeouts.keepFutureDuring(() => this.intervals.flush(ms));
  }

  /** Runs all that needs no time to pass, and all that it starts. */
  private runDueWork(guard: LoopGuard): void {
    guard.reset();
    for (;;) {
      this.timeouts.fireDue();
      // Also after `invokeApply: false`. Else a watcher would run when the spec next calls `advance`.
      this.$rootScope.$digest();
      if (hasWaitingRequest(this.backend)) {
        while (answerNextRequest(this.backend)) guard.countIfRequestSent();
      } else if (this.timeouts.timeToNext() <= 0) {
        guard.count();
      } else {
        return;
      }
    }
  }
}
