import type { IPromise } from 'angular';
import type { Runtime } from '../../work/runtime';
import { MultiMap } from './multi-map';
import { isPageHidden } from './page-events';

interface PollTimer {
  poll(): void;
  isDue: boolean;
}

/** The timers of `interval`. When one is due, all queries of its request poll, and share a request. */
export class PollTimers {
  private timersByRequest = new MultiMap<string, PollTimer>();

  constructor(private runtime: Runtime) {}

  /** Returns a function that cancels the timer. It must be called after a poll too. */
  start(request: string, ms: number, poll: () => void): () => void {
    // Unlike `$timeout`, `$interval` does not keep `whenStable` waiting.
    const $interval = this.runtime.get('$interval');
    const timer = { poll, isDue: false };
    const onTime = (): void => {
      // In a hybrid app the callback comes a turn late, when the timer may have been cancelled.
      if (!interval) return;
      timer.isDue = true;
      this.pollIfDue(request);
    };
    // ngMock's `$interval` loops for ever on 0 ms.
    let interval: IPromise<unknown> | undefined = $interval(onTime, ms || 1, 1);
    this.timersByRequest.add(request, timer);
    return () => {
      $interval.cancel(interval!);
      interval = undefined;
      this.timersByRequest.delete(request, timer);
    };
  }

  /** Polls the requests whose timers came due while the page was hidden. */
  pollOverdue(): void {
    this.timersByRequest.keys().forEach((request) => this.pollIfDue(request));
  }

  private pollIfDue(request: string): void {
    const timers = this.timersByRequest.get(request);
    if (timers.some(({ isDue }) => isDue) && !isPageHidden(this.runtime))
      timers.forEach(({ poll }) => poll());
  }
}
