import type { HttpTap } from '../http-tap/tap';
import type { RequestOrigin } from '../http-tap/trace';
import { angular } from '../util/angular';
import type { Runtime } from '../work/runtime';
import type { BrowserCache } from '../cache/browser-cache';
import { ANY_TIME, type Cache, type Demand } from '../cache/cache';
import type { CacheEntry } from '../cache/cache-entry';
import { type Call, type CallReader, createCallReader, retryPolicyOf, snapshotOf } from './call';
import { CallSender } from './call-sender';
import type { Flight } from '../cache/flight';
import type { HttpDefaults } from './http-defaults';
import { KeyBuilder } from './key-builder';
import type { RequestKey } from '../cache/request-key';
import type { RunningLoads } from './running-loads';
import type { HttpOnceDefaults } from './types';

type Parts = Pick<
  CachedHttp,
  'browserCache' | 'cache' | 'defaults' | 'httpDefaults' | 'loads' | 'runtime' | 'tap'
>;

/** Fetches calls through the cache, for `$httpOnce` and `$query`. */
export class CachedHttp {
  readonly runtime: Runtime;
  readonly tap: HttpTap;
  readonly cache: Cache<Call>;
  readonly loads: RunningLoads;
  readonly browserCache: BrowserCache;
  readonly defaults: HttpOnceDefaults;
  readonly httpDefaults: HttpDefaults;
  readonly calls: CallReader;
  readonly keys: KeyBuilder;

  constructor({ browserCache, cache, defaults, httpDefaults, loads, runtime, tap }: Parts) {
    this.runtime = runtime;
    this.tap = tap;
    this.cache = cache;
    this.loads = loads;
    this.browserCache = browserCache;
    this.defaults = defaults;
    this.httpDefaults = httpDefaults;
    this.calls = createCallReader(runtime, defaults);
    this.keys = new KeyBuilder(runtime, cache, httpDefaults);
    cache.listen({ cleared: () => this.keys.clear() });
    tap.interceptors.tracesReads = true;
  }

  /** Which responses will do for a call, by its own options. */
  demandOf(call: Call): Demand<Call> & { call: Call } {
    return { ttl: call.ttl, after: call.options.force ? Infinity : ANY_TIME, call };
  }

  /** For a plain caller. If it sends, the old entry serves nobody who comes later. */
  fetch(requestKey: RequestKey, call: Call): CacheEntry | Flight {
    return this.cache.obtain(requestKey, this.demandOf(call), this.replace);
  }

  /** For a live query, which wants what was requested `after` a tick. The old entry stays in use. */
  refetch(
    requestKey: RequestKey,
    call: Call,
    after: number,
    reason: Pick<RequestOrigin, 'cause' | 'causedBy'>,
  ): CacheEntry | Flight {
    return this.cache.obtain(requestKey, { ttl: call.ttl, after }, (flight) => {
      angular.extend(flight.origin, reason);
      this.send(flight, call);
    });
  }

  private replace = (flight: Flight, { call }: { call: Call }): void => {
    if (call.options.force || call.ttl < Infinity) this.cache.markStale(flight.requestKey, call);
    this.send(flight, call);
  };

  private send(flight: Flight, call: Call): void {
    const policy = retryPolicyOf(this.runtime, call.options.retry ?? this.defaults.retry);
    new CallSender(this, flight, snapshotOf(call)).start(
      policy,
      call.options.abort ?? this.defaults.abort!,
    );
  }
}
