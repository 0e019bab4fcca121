import type { CacheListener, Persisted } from '../cache/cache-listener';
import type { Call } from '../http-once/call';
import type { CacheEntry } from '../cache/cache-entry';
import type { RequestKey } from '../cache/request-key';
import type { AppliedInvalidation, Invalidation, Matches } from '../cache/invalidation';
import type { WriteListener } from '../cache/pending-writes';
import type { Internals } from '../internals';
import type { Where } from '../util/find-objects';
import { asStale, type Entry, entryOf, type Head, holdsJson, readData } from './entry';
import { createKeyMaker } from './keys';
import { LoginPages } from './login-pages';
import { sizeOf } from './storage-index';
import { type Settings, WHERE } from './options';
import type { Reporter } from './reporter';
import { EVERYTHING, type PersistedStore, type Sweep } from './persisted-store';
import type { Tabs } from './tabs';
import { UserGuard } from './user-guard';

/** Keeps the persisted responses in step with the cache, and restores those that the cache lacks. */
export class Persister implements CacheListener<Call>, WriteListener {
  private makeKey: ReturnType<typeof createKeyMaker>;
  /** The storage key of each request that has been cached or restored. */
  private keys = new WeakMap<RequestKey, string | undefined>();
  private guard: UserGuard | undefined;
  private loginPages = new LoginPages();

  constructor(
    private internals: Internals,
    private tabs: Tabs,
    private store: PersistedStore,
    private settings: Settings,
    private reporter: Reporter,
  ) {
    const { runtime, utils } = internals;
    this.makeKey = createKeyMaker(utils, internals.getCachedHttp().httpDefaults.values, settings);
    if (!settings.shared)
      this.guard = new UserGuard(internals.getCache().user, runtime.get('$rootScope'));
  }

  cached(cacheEntry: CacheEntry, call: Call): void {
    this.keyOf(cacheEntry.requestKey, call);
    this.edited(cacheEntry);
  }

  edited(cacheEntry: CacheEntry): void {
    const key = this.keys.get(cacheEntry.requestKey);
    if (!key || (this.guard && !this.guard.isCertain())) return;
    if (this.loginPages.isOne(cacheEntry, () => holdsJson(this.store.get(key)))) return;
    this.loginPages.note(cacheEntry.requestKey.address, cacheEntry.response.data);
    const entry = this.entryFor(key, cacheEntry);
    if (entry) this.store.put(key, entry);
    else this.store.remove(key);
  }

  restore(requestKey: RequestKey, call: Call): Persisted | undefined {
    if (this.guard && !this.guard.isKnown()) return undefined;
    const key = this.keyOf(requestKey, call);
    const entry = key === undefined ? undefined : this.store.get(key);
    if (!entry?.head) return undefined;
    const data = readData(entry.text, entry.head);
    if (data === undefined) return undefined;
    this.loginPages.note(requestKey.address, data);
    this.internals.getCachedHttp().browserCache.restoredAddresses.add(requestKey.address);
    const { arrivedAt, status, statusText, headers, outdated } = entry.head;
    const response = this.internals.utils.localResponse(call, data, {
      status,
      statusText,
      xhrStatus: 'complete',
    });
    return {
      arrivedAt,
      isStale: outdated || this.isBeingWritten(entry.head),
      response: { ...response, headers: this.internals.utils.headersGetter(() => headers) },
    };
  }

  refused(requestKey: RequestKey, call: Call): void {
    const key = this.keyOf(requestKey, call);
    if (key) this.store.remove(key);
  }

  invalidated({ invalidation, matches }: AppliedInvalidation): void {
    const { where } = invalidation;
    const sweep: Sweep = (head, _key, text) => head && this.fits(matches, head, where, text);
    this.store.sweep(sweep, this.tabs.followUp(invalidation), !!where);
  }

  writeBegun(matches: Matches, { where }: Invalidation): void {
    this.store.markStale((head, text) => this.fits(matches, head, where, text));
  }

  cleared(): void {
    if (this.tabs.isReceiving) this.guard?.doubt();
    this.store.sweep(EVERYTHING);
  }

  stop(): void {
    this.guard?.stop();
  }

  /** During a write, a response may or may not have it. */
  private isBeingWritten(head: Head): boolean {
    return !!this.fits((target) => this.internals.pendingWrites.willInvalidate(target), head);
  }

  private fits(matches: Matches, head: Head, where?: Where, text = ''): unknown {
    try {
      return matches(head) && (!where || this.internals.utils.holds(readData(text, head), where));
    } catch (error) {
      // The predicate was not written with this URL in mind, and to refetch is the safe side.
      this.internals.runtime.reportSoon(error);
      return true;
    }
  }

  private keyOf(requestKey: RequestKey, call: Call): string | undefined {
    try {
      const key = this.makeKey(requestKey, call);
      this.keys.set(requestKey, key);
      return key;
    } catch (error) {
      // A fault in `match` must not keep the response from its callers.
      this.internals.runtime.reportSoon(error);
      return undefined;
    }
  }

  private entryFor(key: string, cacheEntry: CacheEntry): Entry | undefined {
    const { reporter, settings } = this;
    const notStored = `${WHERE}: the answer of ${cacheEntry.requestKey.url} is not stored`;
    let entry: Entry;
    try {
      entry = entryOf(cacheEntry, settings);
    } catch (error) {
      reporter.warnOfData(`[$qUtils:unstorable] ${notStored}: ${(error as Error).message}`);
      return undefined;
    }
    if (this.isBeingWritten(entry.head!)) entry = asStale(entry.text, entry.head!);
    const size = sizeOf(key, entry);
    if (size <= settings.maxSize) return entry;
    reporter.report(
      new RangeError(
        `[$qUtils:toolarge] ${notStored}: it takes ${size} characters, and maxSize is ${settings.maxSize}`,
      ),
    );
    return undefined;
  }
}
