/** A change that comes this soon after a paint belongs to a run of changes. */
const RUN_GAP_MS = 200;
/** So many changes of a run are painted at once. */
const PROMPT_PAINTS = 15;
/** The later ones are painted together, at this pace. */
const BUSY_PAINT_MS = 300;

/**
 * Decides when to paint. It uses the browser's own timers, since those of AngularJS would hold up
 * `whenStable` and fail ngMock's checks.
 */
export class Painter {
  private isDue = false;
  private timer: number | undefined;
  private paintedAt = -Infinity;
  private runLength = 0;

  /** `paint` returns the ms after which it wants to run again, if it does. */
  constructor(private paint: () => number | undefined) {}

  now(): void {
    this.cancel();
    this.paintedAt = performance.now();
    const wait = this.paint();
    if (wait !== undefined) this.after(wait);
  }

  /** Once, after the digest and whatever else is running. Under heavy traffic, a little later. */
  soon(): void {
    if (this.isDue) return;
    this.isDue = true;
    const gap = performance.now() - this.paintedAt;
    // On a clock that a test has stopped, a timer would never run.
    this.runLength = gap > 0 && gap < RUN_GAP_MS ? this.runLength + 1 : 0;
    if (this.runLength > PROMPT_PAINTS) this.after(BUSY_PAINT_MS);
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
