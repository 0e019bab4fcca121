import type { BrowserCache } from '../cache/browser-cache';
import type { Cache } from '../cache/cache';
import type { PendingWrites } from '../cache/pending-writes';
import type { RunningLoads } from '../http-once/running-loads';
import type { HttpTap, TappedRequest } from '../http-tap/tap';
import { Batches } from './batch';
import { BrowserCopies } from './browser-copies';
import type { CallerServices } from './caller';
import { DigestEnd } from './digest-end';
import { OpenReads } from './open-reads';
import { isDroppedBy, relatedTo, SharedResponses } from './shared-responses';
import { Transport } from './transport';

/** What `share` has in common with `$httpOnce`. */
export interface Caches {
  readonly browserCache: BrowserCache;
  readonly cache: Cache;
  readonly loads: RunningLoads;
  readonly pendingWrites: PendingWrites;
}

/** What serving a read needs. None of it exists yet in a config block. */
export interface ReadServices extends CallerServices, Omit<Caches, 'browserCache'> {
  readonly tap: HttpTap;
  readonly responses: SharedResponses;
  readonly transport: Transport;
  readonly batches: Batches;
}

/** `onBatched` hears of each request that a combined one has served. */
export function createReadServices(
  tap: HttpTap,
  { browserCache, cache, loads, pendingWrites }: Caches,
  onBatched: (request: TappedRequest) => void,
): ReadServices {
  const { runtime } = tap;
  const digestEnd = new DigestEnd(runtime);
  const responses = new SharedResponses(cache);
  const browserCopies = new BrowserCopies(browserCache);
  const transport = new Transport(tap, browserCache, browserCopies);
  pendingWrites.listeners.add({
    wrote(addresses): void {
      const isRelated = relatedTo(addresses);
      responses.drop((key) => isDroppedBy(key, isRelated));
      browserCopies.outdate(isRelated);
    },
  });
  cache.listen({
    invalidated: ({ matches }) => browserCopies.outdate(matches),
    cleared: () => browserCopies.outdate(() => true),
  });
  return {
    runtime,
    tap,
    cache,
    loads,
    pendingWrites,
    digestEnd,
    openReads: new OpenReads(runtime),
    responses,
    transport,
    batches: new Batches(runtime, digestEnd, transport, onBatched),
  };
}
