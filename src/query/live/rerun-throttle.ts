import type { IPromise } from 'angular';
import type { Runtime } from '../../work/runtime';

/** Any one change may cost this many passes over the data without counting towards a pause. */
const FREE_PASSES = 10;
/** Further passes add up, and a pause begins when they exceed this number. */
const MOST_PASSES = 2000;
const SHORTEST_PAUSE_MS = 200;

/**
 * A rollback or a commit changes the input of every later `show.update`, which must then run again.
 * In a bulk action that is quadratic, so the throttle pauses, and one run then serves many changes.
 */
export class RerunThrottle {
  private passes = 0;
  private ms = 0;
  private timer: IPromise<unknown> | undefined;

  constructor(
    private runtime: Runtime,
    private onResume: () => void,
  ) {}

  isPaused(): boolean {
    return !!this.timer;
  }

  /** A pause lasts at least as long as the reruns before it, so reruns take at most half of the time. */
  countReruns(passes: number, ms: number): void {
    if (passes <= FREE_PASSES || this.timer) return;
    this.passes += passes - FREE_PASSES;
    this.ms += ms;
    if (this.passes <= MOST_PASSES) return;
    const resume = (): void => {
      this.reset();
      this.onResume();
    };
    this.timer = this.runtime.get('$timeout')(resume, Math.max(this.ms, SHORTEST_PAUSE_MS));
  }

  reset(): void {
    if (this.timer) this.runtime.get('$timeout').cancel(this.timer);
    this.timer = undefined;
    this.passes = this.ms = 0;
  }
}
