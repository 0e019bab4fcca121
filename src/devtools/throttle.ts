/** A change that comes this soon after an update belongs to a run of changes. */
const RUN_GAP_MS = 200;
/** So many changes of a run each get their update at once. */
const PROMPT_UPDATES = 15;
/** The later ones share one, at this pace. */
const BUSY_UPDATE_MS = 300;

/**
 * Decides when to run an update, such as a paint. It uses the browser's own timers, since those of AngularJS would hold up
 * `whenStable` and fail ngMock's checks.
 */
export class Throttle {
  private isDue = false;
  private timer: number | undefined;
  private updatedAt = -Infinity;
  private runLength = 0;

  /** `update` returns the ms after which it wants to run again, if it does. */
  constructor(private update: () => number | undefined) {}

  now(): void {
    this.cancel();
    this.updatedAt = performance.now();
    const wait = this.update();
    if (wait !== undefined) this.after(wait);
  }

  /** Once, after the digest and whatever else is running. Under heavy traffic, a little later. */
  soon(): void {
    if (this.isDue) return;
    this.isDue = true;
    const gap = performance.now() - this.updatedAt;
    // On a clock that a test has stopped, a timer would never run.
    this.runLength = gap > 0 && gap < RUN_GAP_MS ? this.runLength + 1 : 0;
    if (this.runLength > PROMPT_UPDATES) this.after(BUSY_UPDATE_MS);
    else queueMicrotask(() => this.isDue && this.now());
  }

  cancel(): void {
    this.isDue = false;
    window.clearTimeout(this.timer);
  }

  private after(ms: number): void {
    window.clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.now(), ms);
  }
}
