import type { Flight } from '../../cache/flight';
import type { HttpTap, TappedRequest } from '../../http-tap/tap';
import type { RequestOrigin } from '../../http-tap/trace';
import type { Runtime } from '../../work/runtime';

/** One run of a query's `load`. */
interface Run {
  /** How many of the requests that `load` started at once are in flight. */
  requestCount: number;
  /** By URL and body, in how many runs in a row each POST has been seen, up to this run. */
  readonly streaks: Map<string, number>;
  readonly earlierStreaks: Map<string, number> | undefined;
  /** If a POST comes back in the next run, it will be taken for `load`'s own. */
  isLastChance?: boolean;
  /** Set when such a run ends: how long the next run waits, in ms. */
  pause?: number;
}

/** A POST that is seen in this many runs in a row is taken for `load`'s own. */
const LOOP_LENGTH = 3;
/** The same for a POST that is sent while `load` waits for a response, and so is more likely the app's. */
const DOUBTFUL_LOOP_LENGTH = 11;

/**
 * A POST that `load` starts late looks like any write. Under `invalidateOnWrite` it causes a refetch,
 * which sends the POST again, for ever. This class finds such a POST, and has it treated as a read.
 *
 * The app may also send equal POSTs that happen to fall into each run. To tell the two apart, the
 * query pauses before the deciding run: the app's POSTs go on in that pause, and `load`'s do not.
 */
export class LoadLoopGuard {
  private currentRuns = new Map<RequestOrigin, Run>();
  /** By the hash of its request, the last run of each `load` during which there was a POST. */
  private lastRuns = new Map<string, Run>();
  private isListening = false;

  constructor(
    private runtime: Runtime,
    private tap: HttpTap,
  ) {}

  begin({ origin, requestKey }: Flight): void {
    const { currentRuns, tap } = this;
    if (!tap.interceptors.tracesWrites || currentRuns.has(origin)) return;
    if (!this.isListening) tap.listen((request) => this.onRequest(request));
    this.isListening = true;
    currentRuns.set(origin, {
      requestCount: 0,
      streaks: new Map(),
      earlierStreaks: this.lastRuns.get(requestKey.hash)?.streaks,
    });
  }

  end({ origin, requestKey, sentAt }: Flight): void {
    const run = this.currentRuns.get(origin);
    this.currentRuns.delete(origin);
    if (run?.streaks.size) this.lastRuns.set(requestKey.hash, run);
    else this.lastRuns.delete(requestKey.hash);
    // POSTs that fell into two runs in a row are less than two runs apart.
    if (run?.isLastChance) run.pause = 2 * this.runtime.clock.ageOf(sentAt);
  }

  /** How long a refetch of this request must pause, in ms. */
  pauseFor(hash: string): number | undefined {
    return this.lastRuns.get(hash)?.pause;
  }

  endPause(hash: string): void {
    delete this.lastRuns.get(hash)?.pause;
  }

  private onRequest(request: TappedRequest): (() => void) | undefined {
    const hooks = request.trace?.hooks;
    if (!hooks && request.method === 'POST') this.onPost(request);
    const run = hooks && this.currentRuns.get(hooks.origin);
    if (!run) return undefined;
    run.requestCount++;
    return () => run.requestCount--;
  }

  private onPost(request: TappedRequest): void {
    const post = `${request.url} ${request.body}`;
    // No `load` is running, so this POST is the app's.
    if (this.currentRuns.size === 0) this.lastRuns.forEach(({ streaks }) => streaks.delete(post));
    this.currentRuns.forEach((run, { cause }) => {
      const earlier = run.earlierStreaks?.get(post) ?? 0;
      const streak = earlier && cause !== 'invalidation' ? earlier : earlier + 1;
      const loopLength = run.requestCount ? DOUBTFUL_LOOP_LENGTH : LOOP_LENGTH;
      run.streaks.set(post, streak);
      run.isLastChance ||= streak === loopLength - 1;
      if (streak < loopLength) return;
      request.isRead = true;
      this.runtime.warnOnce(
        `[$qUtils:slip] $query: load sends POST ${request.url} late, so invalidateOnWrite would refetch it for ever. Send it at once, or give it a share rule with read: true`,
      );
    });
  }
}
