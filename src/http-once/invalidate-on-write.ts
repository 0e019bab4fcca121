import type { HttpTap, TapListener, TappedRequest } from '../http-tap/tap';
import { check, kind } from '../util/args';
import { isSuccess, isWrite } from '../util/http';
import { addressOf, isUrlsOrPatterns } from '../util/url';
import { listOf } from '../util/values';
import type { Runtime } from '../work/runtime';
import type { Cache } from '../cache/cache';
import type { PendingWrites } from '../cache/pending-writes';
import { WHERE } from './call';
import type { AlsoInvalidate } from './types';

const MATCHES = kind('URLs, RegExps, nothing or false', isUrlsOrPatterns);

/** What the app wants invalidated beside the usual URLs, or `false` for nothing at all. */
function extraMatchesOf(
  runtime: Runtime,
  also: AlsoInvalidate | undefined,
  { method, url }: TappedRequest,
): (string | RegExp)[] | false {
  try {
    const result = also?.({ method, url }) ?? [];
    if (result === false) return false;
    check(WHERE, 'what invalidateOnWrite returns', result, MATCHES);
    return listOf(result as string | RegExp);
  } catch (error) {
    runtime.reportSoon(error);
    return [];
  }
}

/** A listener that invalidates what each successful write has changed, once there is a cache. */
export function invalidatingOnWrite(
  tap: HttpTap,
  pendingWrites: PendingWrites,
  getCache: () => Cache | undefined,
  also?: AlsoInvalidate,
): TapListener {
  return (request) => {
    const { method, trace, url } = request;
    if (!isWrite(method) || trace?.hooks || request.isRead) return undefined;
    // Resolved now, as the page may have another URL when the write ends.
    const written = [trace?.url ?? url, url].map(addressOf);
    const causedBy = `${method} ${url}`;
    const invalidation = { written, causedBy };
    const endWrite = pendingWrites.begin([invalidation]);
    return ([status]) => {
      const cache = getCache();
      endWrite();
      const extra =
        isSuccess(status) && !request.isRead && extraMatchesOf(tap.runtime, also, request);
      if (!cache || !extra) return;
      cache.invalidate(invalidation);
      extra.forEach((match) => cache.invalidate({ match, causedBy }));
    };
  };
}
