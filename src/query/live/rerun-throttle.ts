import type { IPromise } from 'angular';
import type { Runtime } from '../../work/runtime';

/** So many passes over the data are a fair price for any one change. */
const FREE_PASSES = 10;
/** Further passes add up, and beyond this there is a pause. */
const MOST_PASSES = 2000;
const SHORTEST_PAUSE_MS = 200;

/**
 * A rollback or a commit changes the input of every later `show.update`, which must then run again.
 * In a bulk action that is quadratic, so this pauses it and lets one run serve many such changes.
 */
export class RerunThrottle {
  private passes = 0;
  private ms = 0;
  private timer: IPromise<unknown> | undefined;
  private isStopped = false;

  constructor(
    private runtime: Runtime,
    private onResume: () => void,
  ) {}

  get isPaused(): boolean {
    return !!this.timer;
  }

  /** A pause is no shorter than the runs before it, so they take at most half of the time. */
  countRun(passes: number, ms: number): void {
    if (passes <= FREE_PASSES || this.timer || this.isStopped) return;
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

  /** There is no pause after this. */
  stop(): void {
    this.isStopped = true;
    this.reset();
  }
}
