import type { Cache, CacheListener, Remembered } from '../http-once/cache';
import type { Call } from '../http-once/call';
import type { Answer } from '../http-once/flight';
import type { Identity } from '../http-once/identity';
import type { Invalidation, Matches } from '../http-once/invalidation';
import type { Response } from '../http-once/response';
import { type Dictionary, isString } from '../util/values';
import type { Runtime } from '../work/runtime';
import { type Entry, entryOf, type Head, readData } from './entry';
import { createKeyMaker } from './keys';
import { sizeOf } from './ledger';
import { type Settings, WHERE } from './options';
import type { Reporter } from './reporter';
import { EVERYTHING, type Shelf } from './shelf';
import type { Tabs } from './tabs';
import { UserGuard } from './user-guard';

function headersGetter(headers: Dictionary<string>): Response['headers'] {
  return ((name?: string) => {
    if (!name) return { ...headers };
    const value = headers[name.toLowerCase()];
    return isString(value) ? value : null;
  }) as Response['headers'];
}

/** Keeps a shelf true to what happens in the cache, and hands back what the cache has lost. */
export class Keeper implements CacheListener {
  private makeKey: ReturnType<typeof createKeyMaker>;
  private guard: UserGuard | undefined;

  constructor(
    private runtime: Runtime,
    private cache: Cache,
    private tabs: Tabs,
    private shelf: Shelf,
    private settings: Settings,
    private reporter: Reporter,
  ) {
    this.makeKey = createKeyMaker(cache, runtime.get('$http').defaults, settings);
    if (!settings.shared) this.guard = new UserGuard(cache.identifier, runtime.get('$rootScope'));
  }

  stored(answer: Answer, call: Call): void {
    const key = this.keyOf(answer.identity, call);
    if (!key || (this.guard && !this.guard.isCertain())) return;
    const entry = this.entryFor(key, answer);
    if (entry) this.shelf.put(key, entry);
    else this.shelf.remove(key);
  }

  recall(identity: Identity, call: Call): Remembered | undefined {
    if (this.guard && !this.guard.isKnown()) return undefined;
    const key = this.keyOf(identity, call);
    const entry = key === undefined ? undefined : this.shelf.get(key);
    if (!entry?.head) return undefined;
    const data = readData(entry.text, entry.head);
    if (data === undefined) return undefined;
    const { arrivedAt, status, statusText, headers, outdated } = entry.head;
    const response = this.cache.kit.localResponse(call, data, {
      status,
      statusText,
      xhrStatus: 'complete',
    });
    return {
      arrivedAt,
      isOutdated: outdated,
      response: { ...response, headers: headersGetter(headers) },
    };
  }

  refused(identity: Identity, call: Call): void {
    const key = this.keyOf(identity, call);
    if (key) this.shelf.remove(key);
  }

  invalidated(matches: Matches, invalidation: Invalidation): void {
    this.shelf.sweep((head) => head && this.fits(matches, head), this.tabs.followUp(invalidation));
  }

  expecting(matches: Matches): void {
    this.shelf.outdate((head) => this.fits(matches, head));
  }

  cleared(): void {
    if (this.tabs.isObeying) this.guard?.doubt();
    this.shelf.sweep(EVERYTHING);
  }

  stop(): void {
    this.guard?.stop();
  }

  private fits(matches: Matches, head: Head): unknown {
    try {
      return matches(head);
    } catch (error) {
      // The predicate was not written with this URL in mind, and to ask again is the safe side.
      this.runtime.reportSoon(error);
      return true;
    }
  }

  private keyOf(identity: Identity, call: Call): string | undefined {
    try {
      return this.makeKey(identity, call);
    } catch (error) {
      // A fault in `match` must not keep the answer from its callers.
      this.runtime.reportSoon(error);
      return undefined;
    }
  }

  private entryFor(key: string, answer: Answer): Entry | undefined {
    const { reporter, settings } = this;
    const notStored = `${WHERE}: the answer of ${answer.identity.url} is not stored`;
    let entry: Entry;
    try {
      entry = entryOf(answer, settings);
    } catch (error) {
      reporter.warnOfData(`[$qUtils:unstorable] ${notStored}: ${(error as Error).message}`);
      return undefined;
    }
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
