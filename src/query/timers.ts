import type { IPromise } from 'angular';
import type { QueryClient } from './client';

/** The wait of `debounce`. */
export class Debounce {
  isWaiting = false;
  private timer: IPromise<unknown> | undefined;

  constructor(private client: QueryClient) {}

  /** The digest that follows the timer moves the view on. */
  start(ms: number): void {
    this.isWaiting = true;
    if (ms < Infinity) this.timer = this.client.runtime.get('$timeout')(() => this.cancel(), ms);
  }

  cancel(): void {
    if (this.timer) this.client.runtime.get('$timeout').cancel(this.timer);
    this.timer = undefined;
    this.isWaiting = false;
  }
}

/** The wait of `interval`. Unlike `$timeout`, `$interval` does not keep `whenStable` waiting. */
export class Interval {
  private timer: IPromise<unknown> | undefined;
  private isDue = false;

  constructor(
    private client: QueryClient,
    private ms: number,
    private refetch: () => void,
  ) {}

  /** Starts to wait, unless it is waiting already. */
  start(): void {
    if (this.timer) return;
    const becomeDue = (): void => {
      // In a hybrid app the callback comes a turn late, when the wait may have been cancelled.
      if (this.timer !== timer) return;
      this.isDue = true;
      this.refetchIfDue();
    };
    // ngMock's `$interval` spins on 0 ms.
    const timer = (this.timer = this.client.runtime.get('$interval')(becomeDue, this.ms || 1, 1));
  }

  refetchIfDue(): void {
    if (this.isDue && !this.client.isHidden()) this.refetch();
  }

  cancel(): void {
    if (this.timer) this.client.runtime.get('$interval').cancel(this.timer);
    this.timer = undefined;
    this.isDue = false;
  }
}
