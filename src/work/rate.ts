import { ANYTHING, check, DURATION, LIMIT } from '../util/args';
import type { Runtime } from './runtime';

/** At most `limit` starts in any `interval`. */
export interface Rate {
  /** The most tasks that may start within one `interval`. */
  limit: number;
  /** How long each start counts, in ms. */
  interval: number;
}

/** Calls `fn` after `ms`, unless the owner of the timer has ended by then. */
export type StartTimer = (ms: number, fn: () => void) => void;

/** A sliding window. Each start has a timer of its own, so there is no edge to burst at. */
export class RateWindow {
  private starts = 0;

  constructor(
    private rate: Rate,
    private startTimer: StartTimer,
  ) {}

  isFull(): boolean {
    return this.starts >= this.rate.limit;
  }

  countStart(onExpired: () => void): void {
    this.starts++;
    this.startTimer(this.rate.interval, () => {
      this.starts--;
      onExpired();
    });
  }
}

/** Checks the option `rate`. Returns `undefined` where it sets no limit. */
export function readRate(runtime: Runtime, where: string, given?: Rate): Rate | undefined {
  if (!given) return undefined;
  const rate = runtime.readOptions(`${where}: rate`, given, {
    limit: ANYTHING,
    interval: ANYTHING,
  });
  check(where, 'rate.limit', rate.limit, LIMIT);
  check(where, 'rate.interval', rate.interval, DURATION);
  return rate.limit === Infinity ? undefined : rate;
}
