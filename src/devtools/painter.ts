/**
 * Decides when to paint. It uses the browser's own timers, since those of AngularJS would hold up
 * `whenStable` and fail ngMock's checks.
 */
export class Painter {
  private isDue = false;
  private timer: number | undefined;

  /** `paint` returns the ms after which it wants to run again, if it does. */
  constructor(private paint: () => number | undefined) {}

  now(): void {
    this.cancel();
    const wait = this.paint();
    if (wait !== undefined) this.timer = window.setTimeout(() => this.now(), wait);
  }

  /** Once, after the digest and whatever else is running. */
  soon(): void {
    if (this.isDue) return;
    this.isDue = true;
    queueMicrotask(() => this.isDue && this.now());
  }

  cancel(): void {
    this.isDue = false;
    window.clearTimeout(this.timer);
  }
}
