import type { IIntervalService } from 'angular';
import { type Callback, hasMethod } from '../../util/values';

interface MockInterval extends IIntervalService {
  flush(ms: number): number;
}

interface Repetition {
  dueAt: number;
  period: number;
  runsLeft: number;
}

/** When the intervals of ngMock's `$interval` are due. ngMock does not tell, so this takes notes. */
export class Intervals {
  /** False if a later module has discarded the decorator, as it can before AngularJS 1.5. */
  isDecorated = false;
  private $interval: MockInterval | undefined;
  /** The sum of all flushes, which is the time as `$interval` knows it. */
  private now = 0;
  private repetitions = new Map<unknown, Repetition>();

  /** Returns the function that stands in for `$interval`. Only ngMock's is followed. */
  decorate(service: Callback): Callback {
    this.isDecorated = true;
    if (hasMethod(service, 'flush')) this.follow(service as unknown as MockInterval);
    return (...args) => {
      const promise = service(...args);
      if (this.$interval) this.add(promise, Number(args[1]), Number(args[2]));
      return promise;
    };
  }

  /** In ms, and `Infinity` if there is no interval. */
  timeToNext(): number {
    let dueAt = Infinity;
    this.repetitions.forEach((repetition) => (dueAt = Math.min(dueAt, repetition.dueAt)));
    return Math.max(dueAt - this.now, 0);
  }

  /** Moves the time of `$interval`, which fires the intervals that are due by then. */
  flush(ms: number): void {
    this.$interval?.flush(ms);
  }

  private follow($interval: MockInterval): void {
    const { cancel, flush } = $interval;
    this.$interval = $interval;
    $interval.cancel = (promise) => {
      this.repetitions.delete(promise);
      return cancel(promise);
    };
    $interval.flush = (ms) => {
      this.now += ms;
      const result = flush(ms);
      // Only now, since a callback may have cancelled an interval that had most runs still to come.
      this.countRuns();
      return result;
    };
  }

  private add(promise: unknown, delay: number, count: number): void {
    const period = delay > 0 ? delay : 1;
    const runsLeft = count > 0 ? count : Infinity;
    this.repetitions.set(promise, { dueAt: this.now + period, period, runsLeft });
  }

  private countRuns(): void {
    this.repetitions.forEach((repetition, promise) => {
      while (repetition.dueAt <= this.now && repetition.runsLeft > 0) {
        repetition.dueAt += repetition.period;
        repetition.runsLeft--;
      }
      if (repetition.runsLeft <= 0) this.repetitions.delete(promise);
    });
  }
}
