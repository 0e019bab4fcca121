import { noop } from '../../util/values';
import type { QueryClient } from '../fetch/client';
import type { QueryMachine } from '../fetch/query-machine';
import { newestSequenceOf } from '../fetch/state';
import type { LiveOptions } from '../types';

type Interval = NonNullable<LiveOptions['interval']>;

/** The `interval` of one live query: it keeps a timer running from the end of one request to the next. */
export class Poller {
  /** Set once `interval` has been read for the current rest, even if it asked for no poll. */
  private cancelTimer: (() => void) | undefined;

  constructor(
    private client: QueryClient,
    private interval: Interval,
  ) {}

  /** Call it after every change of the query. An outcome starts the wait anew. */
  update(query: QueryMachine | undefined, value: unknown, hasOutcome: boolean): void {
    const status = query?.state.status;
    const isResting = status?.is === 'idle' || status?.by === 'interceptor';
    if (!isResting || hasOutcome) {
      this.cancelTimer?.();
      this.cancelTimer = undefined;
    }
    if (!query || !isResting || this.cancelTimer) return;
    this.cancelTimer = noop;
    const ms = this.delayAfter(value);
    // The app's `interval` function may have stopped the query.
    if (ms === Infinity || query.state.status.is === 'closed') return;
    // Any request that was sent after the shown response will do, so a poll joins a request in flight.
    const poll = (): void =>
      query.requestFetch('interval', newestSequenceOf(query.state.responses));
    // An infinite list and an ordinary query of its first page do not poll together.
    const request = `${query.layout.isPaged}${query.requestKey.hash}`;
    this.cancelTimer = this.client.polls.start(request, ms, poll);
  }

  /** The time to the next poll in ms, or `Infinity` for no poll. */
  private delayAfter(value: unknown): number {
    const { interval } = this;
    const { runtime, utils } = this.client;
    if (typeof interval !== 'function') return interval === false ? Infinity : interval;
    try {
      const ms = interval(value) || Infinity;
      utils.check('$query', 'what interval returns', ms, utils.kinds.DURATION);
      return ms;
    } catch (error) {
      runtime.reportSoon(error);
      return Infinity;
    }
  }
}
