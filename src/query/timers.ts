import type { IPromise } from 'angular';
import type { Hub } from './hub';

/** The wait of `debounce`. */
export class Debounce {
  isWaiting = false;
  private timer: IPromise<unknown> | undefined;

  constructor(private hub: Hub) {}

  /** The digest that follows the timer moves the view on. */
  start(ms: number): void {
    this.isWaiting = true;
    if (ms < Infinity) this.timer = this.hub.runtime.get('$timeout')(() => this.cancel(), ms);
  }

  cancel(): void {
    if (this.timer) this.hub.runtime.get('$timeout').cancel(this.timer);
    this.timer = undefined;
    this.isWaiting = false;
  }
}

/** The wait of `interval`. Unlike `$timeout`, `$interval` does not keep `whenStable` waiting. */
export class Interval {
  private timer: IPromise<unknown> | undefined;
  private isDue = false;

  constructor(
    private hub: Hub,
    private ms: number,
    private ask: () => void,
  ) {}

  /** Starts to wait, unless it is waiting already. */
  start(): void {
    if (this.timer) return;
    const becomeDue = (): void => {
      // In a hybrid app the callback comes a turn late, when the wait may have been cancelled.
      if (this.timer !== timer) return;
      this.isDue = true;
      this.askIfDue();
    };
    // ngMock's `$interval` spins on 0 ms.
    const timer = (this.timer = this.hub.runtime.get('$interval')(becomeDue, this.ms || 1, 1));
  }

  askIfDue(): void {
    if (this.isDue && !this.hub.isHidden()) this.ask();
  }

  cancel(): void {
    if (this.timer) this.hub.runtime.get('$interval').cancel(this.timer);
    this.timer = undefined;
    this.isDue = false;
  }
}
