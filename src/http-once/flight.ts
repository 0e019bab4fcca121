import type { RequestOrigin } from '../http-tap/trace';
import { List } from '../util/list';
import { noop } from '../util/values';
import { type CacheEntry, noPromises } from './cache-entry';
import type { RequestKey } from './request-key';

/** How a request ended. */
export interface Outcome {
  /** What the callers get, unless they get `failure`. */
  entry?: CacheEntry;
  failure?: unknown;
  /** The entry is what an interceptor made of a failure. */
  isRecovered?: boolean;
  /** The failure is a network error or a 5xx. */
  isOutage?: boolean;
}

/** One request in flight, with its retries, and those who wait for it. */
export class Flight {
  readonly promises = noPromises();
  readonly origin: RequestOrigin = { callers: 1, cause: undefined };
  outcome: Outcome | undefined;
  /** The server has failed it, and the interceptors have not yet said what comes of that. */
  isHeld = false;
  /** Called when the last caller leaves. The sender sets it. */
  onAbandoned: () => void = noop;
  private waiting = new List();

  constructor(
    readonly requestKey: RequestKey,
    /** When it was sent, by `Cache.tick`. */
    readonly sequence: number,
  ) {}

  /** Returns a function that leaves. */
  join(onOutcome: (outcome: Outcome) => void): () => void {
    const unlist = this.waiting.add(() => onOutcome(this.outcome!));
    return () => {
      unlist();
      if (this.waiting.size === 0 && !this.outcome) this.onAbandoned();
    };
  }

  /** Hands `outcome` to those who wait. */
  notify(): void {
    this.waiting.drain();
  }
}
