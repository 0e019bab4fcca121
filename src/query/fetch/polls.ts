import type { IPromise } from 'angular';
import type { Runtime } from '../../work/runtime';
import { MultiMap } from './multi-map';

interface Wait {
  poll(): void;
  isDue: boolean;
}

/** The waits of `interval`. When one is over, all queries of that request poll, and share a fetch. */
export class Polls {
  private waits = new MultiMap<string, Wait>();
  private overdue = new Set<string>();

  constructor(
    private runtime: Runtime,
    private isHidden: () => boolean,
  ) {}

  /** Returns a function that cancels the wait, which `poll` must call. */
  wait(request: string, ms: number, poll: () => void): () => void {
    // Unlike `$timeout`, `$interval` does not keep `whenStable` waiting.
    const $interval = this.runtime.get('$interval');
    const wait = { poll, isDue: false };
    const onTime = (): void => {
      // In a hybrid app the callback comes a turn late, when the wait may have been cancelled.
      if (!timer) return;
      wait.isDue = true;
      this.overdue.add(request);
      this.pollOverdue();
    };
    // ngMock's `$interval` spins on 0 ms.
    let timer: IPromise<unknown> | undefined = $interval(onTime, ms || 1, 1);
    this.waits.add(request, wait);
    return () => {
      $interval.cancel(timer!);
      timer = undefined;
      this.waits.delete(request, wait);
    };
  }

  /** Does nothing while the page is hidden. */
  pollOverdue(): void {
    if (this.isHidden()) return;
    this.overdue.forEach((request) => {
      const waits = this.waits.get(request);
      this.overdue.delete(request);
      if (waits.some(({ isDue }) => isDue)) waits.forEach(({ poll }) => poll());
    });
  }
}
