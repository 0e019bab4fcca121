import {
  type BackendResponse,
  type Respond,
  sendAndReport,
  type SentRequest,
  type Transmit,
} from '../http-tap/backend';
import { parseHeaders } from '../util/headers';
import { isOwnOrigin } from '../util/url';
import type { Runtime } from '../work/runtime';

/** Beyond this many URLs, any is taken to be in the browser's cache. */
const CAPACITY = 5000;

const MAY_ALLOW_CACHING = /max-age|expires|last-modified/i;

/** Whether the browser may serve this response again without a request. */
function isReusable([, , text]: BackendResponse): boolean {
  if (!MAY_ALLOW_CACHING.test(text!)) return false;
  const headers = parseHeaders(text);
  const { 'cache-control': control = '', date, expires } = headers;
  if (/no-store|no-cache(?!=)/i.test(control)) return false;
  if (/stale-while-revalidate/i.test(control)) return true;
  const maxAge = /max-age="?(\d+)/i.exec(control);
  if (maxAge) return Number(maxAge[1]) > 0;
  if (expires === undefined) return 'last-modified' in headers;
  return Date.parse(expires) > (Date.parse(date) || Date.now());
}

/**
 * Keeps the browser's HTTP cache from serving a refetch. It notes the URLs whose responses the
 * browser may reuse, and leaves the requests of all others as they are.
 */
export class BrowserCache {
  /** The addresses whose last response was a persisted one, so that its headers are not known. */
  readonly restoredAddresses = new Set<string>();
  private reusable = new Set<string>();
  /** How many requests each URL has in flight. */
  private inFlight = new Map<string, number>();

  constructor(private runtime: Runtime) {}

  /** Whether the browser may have a response of this URL to reuse, now or once a request ends. */
  mayHave(url: string): boolean {
    return this.reusable.has(url) || this.inFlight.has(url) || this.reusable.size >= CAPACITY;
  }

  /**
   * `isRefetch` says that a response of this URL from earlier in this page would be wrong now, and
   * `replacesRestored` the same of one from an earlier page, whose headers are not known.
   */
  send<Request extends SentRequest>(
    request: Request,
    transmit: Transmit<Request>,
    respond: Respond,
    { isRefetch, replacesRestored }: { isRefetch: boolean; replacesRestored?: boolean },
  ): void {
    if (request.method !== 'GET' && request.method !== 'HEAD') return transmit(request, respond);
    const { url } = request;
    const isKnown = this.reusable.has(url);
    const isLikely = replacesRestored || this.reusable.size >= CAPACITY;
    const first = isRefetch && (isKnown || isLikely) ? this.bypassing(request, isKnown) : request;
    // The browser may hold this request for the earlier one's response, and then serve that.
    const mayBeHeld = isRefetch && first === request && this.inFlight.has(url);

    this.track(first, transmit, (response) => {
      const second = mayBeHeld && isReusable(response) ? this.bypassing(request, true) : request;
      if (second === request) respond(response);
      else this.track(second, transmit, respond);
    });
  }

  private track<Request extends SentRequest>(
    request: Request,
    transmit: Transmit<Request>,
    respond: Respond,
  ): void {
    const { url } = request;
    const { inFlight, reusable } = this;
    inFlight.set(url, (inFlight.get(url) ?? 0) + 1);
    const onEnd: Respond = (response) => {
      const others = inFlight.get(url)! - 1;
      if (others > 0) inFlight.set(url, others);
      else inFlight.delete(url);
      if (reusable.size < CAPACITY && isReusable(response)) reusable.add(url);
    };
    sendAndReport((onResponse) => transmit(request, onResponse), onEnd, respond);
  }

  /** The request with a header that makes the browser go to the server, where one can be added. */
  private bypassing<Request extends SentRequest>(request: Request, isKnown: boolean): Request {
    const { headers = {}, url } = request;
    if (Object.keys(headers).some((name) => /^(cache-control|pragma)$/i.test(name))) return request;
    // `max-age=0` allows a 304, which could rest on a date that two users' responses share.
    const control = isKnown ? 'no-cache' : 'max-age=0';
    if (isOwnOrigin(url)) return { ...request, headers: { ...headers, 'Cache-Control': control } };
    if (isKnown) {
      this.runtime.warnOnce(
        '[$qUtils:browsercache] A refetch from another origin may be served from the browser\'s cache, as the response allowed that. Make that server send "Cache-Control: no-cache"',
      );
    }
    return request;
  }
}
