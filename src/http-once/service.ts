import type { IPromise } from 'angular';
import { check, FUNCTION } from '../util/args';
import { deepCopy } from '../util/deep-copy';
import { URL_MATCH, type UrlMatch } from '../util/url';
import { isObject } from '../util/values';
import { createWork, hasTimedOut, onEnd, step, type Work } from '../work/work';
import { ANY_TIME } from '../cache/cache';
import type { CacheEntry, SharedPromises } from '../cache/cache-entry';
import type { CachedHttp } from './cached-http';
import { type Call, WHERE } from './call';
import { Flight, type Outcome } from '../cache/flight';
import { describeMatch } from '../cache/invalidation-match';
import { localResponse, OK, onCallerTimeout } from './response';
import type { HttpOnce, HttpOnceStats } from './types';

/** What a caller wants of a response. */
type Shape = keyof SharedPromises;

function dataFor({ copy, select }: Call, { response }: CacheEntry): unknown {
  const data = copy ? deepCopy(response.data) : response.data;
  return select ? select(data) : data;
}

export function createHttpOnce(http: CachedHttp, share: HttpOnce['share']): HttpOnce {
  const { cache, keys, runtime } = http;
  const { read } = http.calls;

  function createCaller(call: Call): Work {
    const caller = createWork(runtime, call.options);
    onCallerTimeout(caller, call, caller.reject);
    return caller;
  }

  function mayHaveEnded({ options: { cancelOn, timeout } }: Call): boolean {
    return isObject(timeout) || (!!cancelOn && runtime.lifetime(cancelOn).hasEnded());
  }

  function maySharePromise(call: Call, source: CacheEntry | Flight): boolean {
    if (call.select || call.copy) return false;
    if (!(source instanceof Flight)) return true;
    const { cancelOn, timeout } = call.options;
    return !cancelOn && !timeout && call.staleIfError === http.defaults.staleIfError;
  }

  function fallbackFor(call: Call, { requestKey }: CacheEntry | Flight): CacheEntry | undefined {
    const { staleIfError } = call;
    const entry = staleIfError > 0 ? cache.newest(requestKey, call) : undefined;
    return entry && runtime.clock.ageOf(entry.arrivedAt) <= staleIfError ? entry : undefined;
  }

  function deliverTo(caller: Work, shape: Shape, call: Call, source: CacheEntry | Flight): void {
    function deliver(outcome: Outcome): void {
      const entry = outcome.isOutage ? fallbackFor(call, source) : outcome.entry;
      if (!entry) return caller.reject(outcome.failure);
      step(caller, () => {
        const data = dataFor(call, entry);
        caller.resolve(shape === 'response' ? { ...entry.response, data } : data);
      });
    }

    if (!(source instanceof Flight)) return deliver({ entry: source });
    const leave = source.join(deliver);
    onEnd(caller, () => leave(hasTimedOut(caller)));
  }

  function request(shape: Shape, call: Call): IPromise<unknown> {
    const requestKey = keys.keyOf(call);
    // Most hits leave nothing to cancel, and need no unit of work.
    let caller = mayHaveEnded(call) ? createCaller(call) : undefined;
    if (caller?.ended) return caller.promise;

    const source = http.fetch(requestKey, call);
    const promises = maySharePromise(call, source) ? source.promises : undefined;
    const shared = promises?.[shape];
    if (shared) {
      caller?.resolve();
      return shared;
    }
    caller ??= createCaller(call);
    if (promises) promises[shape] = caller.promise;
    deliverTo(caller, shape, call, source);
    return caller.promise;
  }

  function $httpOnce<Result>(target: unknown, options?: object): IPromise<Result> {
    return request('data', read(target, options)) as IPromise<Result>;
  }

  $httpOnce.response = <Result>(target: unknown, options?: object): IPromise<Result> =>
    request('response', read(target, options)) as IPromise<Result>;

  $httpOnce.peek = <Result>(target: unknown, options?: object): Result | undefined => {
    const call = read(target, options);
    const entry = cache.peek(keys.keyOf(call), { ttl: call.ttl, after: ANY_TIME, call });
    return entry && (dataFor(call, entry) as Result);
  };

  $httpOnce.put = (target: unknown, data: unknown, options?: object): void => {
    const call = read(target, options);
    cache.put(keys.keyOf(call), call, localResponse(call, call.copy ? deepCopy(data) : data, OK));
  };

  $httpOnce.invalidate = (match: UrlMatch): void => {
    check(WHERE, 'match', match, URL_MATCH);
    cache.invalidate({ match, causedBy: describeMatch(match) });
  };

  $httpOnce.varyBy = (who: () => unknown): (() => void) => {
    check(WHERE, 'varyBy', who, FUNCTION);
    return cache.user.varyBy(who);
  };

  $httpOnce.share = share;
  $httpOnce.clear = (): void => cache.clear();
  $httpOnce.stats = (): HttpOnceStats => ({
    hits: cache.hits,
    misses: cache.misses,
    size: cache.sizeOf('cached'),
  });

  return $httpOnce;
}
