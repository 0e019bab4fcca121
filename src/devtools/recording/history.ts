import type { DelayedResponse } from '../../http-delay/decorator';
import type { Saving } from '../../http-share/shared-requests';
import type { TapListener, TappedRequest } from '../../http-tap/tap';
import type { RequestOrigin } from '../../http-tap/trace';
import type { Internals } from '../../internals';
import { isBetween } from '../../util/args';
import { noop } from '../../util/values';
import { shownUrl } from '../urls';

const CAPACITY = 200;

/** A pause this long starts a new time axis. */
const PAUSE_MS = 1500;
/** So does a request this late, or a long poll would squeeze all others onto one axis. */
const LONGEST_BURST_MS = 10000;

/** Requests close in time, which share one time axis. */
export interface Burst {
  readonly start: number;
  end: number;
  waiting: number;
}

export interface LoggedRequest {
  readonly method: string;
  readonly url: string;
  readonly burst: Burst;
  readonly opensBurst: boolean;
  readonly start: number;
  end?: number;
  state: 'waiting' | 'done' | 'failed' | 'aborted' | 'timed-out' | Saving;
  status?: number;
  /** `$httpDelay` failed it, and the backend never saw it. */
  isMadeUp?: boolean;
  /** Who shares it, and why it was sent. A request that `$http` alone made has none. */
  readonly origin?: RequestOrigin;
  /** A retry, or an interceptor's repeat, of an earlier row. */
  readonly isRepeat: boolean;
}

function stateOf(status: number, xhrStatus: string | undefined): LoggedRequest['state'] {
  if (status > 0) return isBetween(status, 200, 299) ? 'done' : 'failed';
  if (xhrStatus === 'timeout') return 'timed-out';
  return xhrStatus === 'abort' ? 'aborted' : 'failed';
}

/** The latest requests that reached the backend, or that `share` saved. It keeps no header and no body. */
export class History {
  /** The newest comes first. */
  requests: LoggedRequest[] = [];
  sent = 0;
  saved = 0;
  changed = noop;
  private hitsBefore = 0;
  private originsSeen = new WeakSet<RequestOrigin>();

  constructor(private internals: Internals) {
    internals.tap.listen((request) => this.begin(request));
  }

  get hits(): number {
    return this.internals.getCache().hits - this.hitsBefore;
  }

  clear(): void {
    this.requests = [];
    this.sent = this.saved = 0;
    this.hitsBefore = this.internals.getCache().hits;
    this.changed();
  }

  noteSaved(request: TappedRequest, saving: Saving): void {
    const logged = this.add(request, saving);
    logged.end = logged.burst.end = logged.start;
    this.saved++;
    this.changed();
  }

  private begin(tapped: TappedRequest): ReturnType<TapListener> {
    const request = this.add(tapped, 'waiting');
    const { burst } = request;
    // Before AngularJS 1.6.6 no backend says that a request was aborted.
    let isCanceled = false;
    tapped.trace?.hooks?.canceled?.then(() => (isCanceled = true));
    burst.waiting++;
    this.sent++;
    this.changed();

    return ([status, , , , xhrStatus, isMadeUp]: DelayedResponse) => {
      // A mock can respond to a request that it has already aborted.
      if (request.state !== 'waiting') return;
      burst.waiting--;
      request.end = burst.end = Date.now();
      request.status = status;
      request.isMadeUp = isMadeUp;
      request.state = stateOf(status, isCanceled ? 'abort' : xhrStatus);
      this.changed();
    };
  }

  private add(
    { method, origin, url }: TappedRequest,
    state: LoggedRequest['state'],
  ): LoggedRequest {
    const start = Date.now();
    const burst = this.burstAt(start);
    const request: LoggedRequest = {
      method,
      url: shownUrl(url),
      burst,
      opensBurst: burst !== this.requests[0]?.burst,
      start,
      state,
      origin,
      isRepeat: !!origin && this.originsSeen.has(origin),
    };
    if (origin) this.originsSeen.add(origin);
    this.requests.unshift(request);
    this.requests.splice(CAPACITY);
    return request;
  }

  private burstAt(time: number): Burst {
    const last: Burst | undefined = this.requests[0]?.burst;
    const goesOn =
      last &&
      isBetween(time - last.start, 0, LONGEST_BURST_MS) &&
      (last.waiting > 0 || time - last.end <= PAUSE_MS);
    return goesOn ? last : { start: time, end: time, waiting: 0 };
  }
}
