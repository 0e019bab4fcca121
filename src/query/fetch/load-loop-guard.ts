import type { Flight } from '../../cache/flight';
import type { HttpTap, TappedRequest } from '../../http-tap/tap';
import type { RequestOrigin } from '../../http-tap/trace';
import { noop } from '../../util/values';
import type { Runtime } from '../../work/runtime';

/** By URL and body, in how many refetches in a row each POST has been sent. */
type Streaks = Map<string, number>;

interface Load {
  /** How many of the requests that it is known to have made are in flight. */
  requests: number;
  readonly earlier: Streaks | undefined;
  readonly streaks: Streaks;
}

const LONGEST_STREAK = 2;
/** What is sent while a `load` waits for a response is more likely the user's doing. */
const LONGEST_DOUBTFUL_STREAK = 10;

/**
 * A POST that `load` starts late looks like any write, so under `invalidateOnWrite` it causes a
 * refetch, which sends it again. This knows it by that repeat, and has it taken for a read.
 */
export class LoadLoopGuard {
  private running = new Map<RequestOrigin, Load>();
  /** By request, those of the last `load`, if it had any. */
  private lastStreaks = new Map<string, Streaks>();
  private stopListening = noop;

  constructor(
    private runtime: Runtime,
    private tap: HttpTap,
  ) {}

  begin({ origin, requestKey }: Flight): void {
    const { running, tap } = this;
    if (!tap.interceptors.tracesWrites || running.has(origin)) return;
    if (running.size === 0) this.stopListening = tap.listen((request) => this.onRequest(request));
    const earlier = this.lastStreaks.get(requestKey.hash);
    running.set(origin, { requests: 0, earlier, streaks: new Map() });
  }

  end({ origin, requestKey }: Flight): void {
    const { running, lastStreaks } = this;
    const streaks = running.get(origin)?.streaks;
    if (streaks?.size) lastStreaks.set(requestKey.hash, streaks);
    else lastStreaks.delete(requestKey.hash);
    if (running.delete(origin) && running.size === 0) this.stopListening();
  }

  private onRequest(request: TappedRequest): (() => void) | undefined {
    const hooks = request.trace?.hooks;
    if (!hooks && request.method === 'POST') this.onPost(request);
    const load = hooks && this.running.get(hooks.origin);
    if (!load) return undefined;
    load.requests++;
    return () => load.requests--;
  }

  private onPost(request: TappedRequest): void {
    const post = `${request.url} ${request.body}`;
    this.running.forEach(({ requests, earlier, streaks }, { cause }) => {
      const streak = (earlier?.get(post) ?? 0) + (cause === 'invalidation' ? 1 : 0);
      streaks.set(post, streak);
      if (streak < (requests ? LONGEST_DOUBTFUL_STREAK : LONGEST_STREAK)) return;
      request.isRead = true;
      this.runtime.warnOnce(
        `[$qUtils:slip] $query: load sends POST ${request.url} late, so invalidateOnWrite would refetch it for ever. Send it at once, or give it a share rule with read: true`,
      );
    });
  }
}
