import type { CacheEntry } from '../cache/cache-entry';
import { isObject } from '../util/values';

/** Beyond this many URLs, it starts afresh. */
const CAPACITY = 5000;

/** When a session ends, many APIs redirect to a login page, which arrives as a 200. This tells it from their data. */
export class LoginPages {
  /** An invalidation removes the JSON before the refetch meets the page, so the storage cannot say. */
  private jsonAddresses = new Set<string>();

  /** Notes what a URL has returned. */
  note(address: string, data: unknown): void {
    if (!isObject(data)) return;
    if (this.jsonAddresses.size >= CAPACITY) this.jsonAddresses.clear();
    this.jsonAddresses.add(address);
  }

  /** Whether this is HTML from a URL that has returned JSON, in this page or an earlier one. */
  isOne({ requestKey, response }: CacheEntry, hasPersistedJson: () => boolean): boolean {
    const { data, headers } = response;
    // Some servers call their JSON HTML, and an interceptor may have made nothing of the page.
    const isHtml =
      !isObject(data) && (/html/i.test(headers('Content-Type')) || /^\s*</.test(String(data)));
    return isHtml && (this.jsonAddresses.has(requestKey.address) || hasPersistedJson());
  }
}
