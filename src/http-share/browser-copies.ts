import type { BrowserCache } from '../cache/browser-cache';
import type { Matches } from '../cache/invalidation';
import type { NormalizedUrl } from '../util/url';

/** Beyond this many URLs it starts afresh, which costs each of them one request. */
const CAPACITY = 5000;

/** What the browser's HTTP cache may hold for one URL. */
export interface BrowserCopy {
  readonly urls: NormalizedUrl[];
  readonly user: string;
  /** No write, invalidation or new user has outdated it. */
  isCurrent: boolean;
}

/**
 * Knows which of the browser's cached responses are outdated. The others stay in use after a `ttl`
 * has passed, since the server allowed that, and a rule must not cause more requests than no rule.
 */
export class BrowserCopies {
  /** By the URL as it is sent. A copy that is not here is outdated. */
  private copies = new Map<string, BrowserCopy>();

  constructor(private browserCache: BrowserCache) {}

  /** Call it before a request is sent. */
  before(url: string, urls: NormalizedUrl[], user: string): BrowserCopy {
    const { copies } = this;
    const known = copies.get(url);
    if (known?.user === user) return known;
    const copy = { urls, user, isCurrent: !this.browserCache.mayHave(url) };
    if (copies.size >= CAPACITY) copies.clear();
    copies.set(url, copy);
    return copy;
  }

  /** Call it when that request has ended. */
  after(url: string, copy: BrowserCopy, isSuccess: boolean): void {
    copy.isCurrent ||= isSuccess;
    if (!this.browserCache.mayHave(url)) this.copies.delete(url);
  }

  outdate(matches: Matches): void {
    this.copies.forEach(({ urls }, url) => urls.some(matches) && this.copies.delete(url));
  }
}
