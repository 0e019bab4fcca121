import { sortedCopy } from '../util/deep-copy';
import { holds, type Where } from '../util/find-objects';
import { setOf } from '../util/sets';
import {
  addressOf,
  isBelow,
  type NormalizedUrl,
  pathOf,
  type UrlMatch,
  urlMatcher,
  withoutSuffix,
} from '../util/url';
import { isFunction, isString } from '../util/values';
import type { CacheEntry } from './cache-entry';

/** What an invalidation is held against. */
export interface Target extends NormalizedUrl {
  /** The `key` option. */
  readonly name?: string;
  /** That of its `RequestKey`, where it has one. */
  readonly hash?: string;
}

/**
 * The argument of `invalidate`, the URLs of a successful write, or just these addresses. `onlyHash`
 * names one request among those of a URL, and leaves `match` to targets that have no hash.
 */
export type Invalidation = (
  { match: UrlMatch; onlyHash?: string } | { written: string[] } | { addresses: string[] }
) & {
  /** A short text for the devtools, such as `PATCH /persons/1`. */
  causedBy?: string;
  /** Only the responses that hold this record. */
  where?: Where;
  /** Not the responses for which this returns true. It may bring one up to date to do so. */
  spares?: EntryTest;
  /** Other tabs are not told. */
  isLocal?: boolean;
};

export type EntryTest = (entry: CacheEntry) => boolean;

export type Matches = (target: Target) => unknown;

/** A write invalidates its URL and all below it, and the own URL of every ancestor with any query. */
function invalidatedBy(written: string[]): Matches {
  const paths = written.map((url) => pathOf(addressOf(url)));
  const stems = paths.map(withoutSuffix);
  const isRelated = (one: string, other: string): boolean =>
    isBelow(one, other) || isBelow(other, one);
  return ({ address }) => {
    const path = pathOf(address);
    const stem = withoutSuffix(path);
    return paths.some((each, index) => isRelated(path, each) || isRelated(stem, stems[index]));
  };
}

function oneOf(addresses: string[]): Matches {
  const wanted = setOf(addresses);
  return ({ address }) => wanted.has(address);
}

function withSortedJson(param: string): string {
  const start = param.lastIndexOf('=') + 1;
  const value = param.slice(start).replace(/[{[][^]*/, (json) => {
    try {
      return JSON.stringify(sortedCopy(JSON.parse(json)));
    } catch {
      return json;
    }
  });
  return param.slice(0, start) + value;
}

/** A request key has its params in a fixed order, at every depth. The browser sends the caller's. */
function inAnyParamOrder(url: string): Matches {
  const paramsOf = (address: string): string =>
    address
      .slice(address.indexOf('?') + 1)
      .split('&')
      .map(withSortedJson)
      .sort()
      .join('&');
  const wanted = addressOf(url);
  const start = wanted.slice(0, wanted.indexOf('?') + 1);
  const params = paramsOf(wanted);
  return ({ address }) =>
    start !== '' && address.lastIndexOf(start, 0) === 0 && paramsOf(address) === params;
}

function matching(match: UrlMatch): Matches {
  const matchesUrl = urlMatcher(match);
  if (!isString(match)) return matchesUrl;
  const matchesParams = inAnyParamOrder(match);
  return (target) => target.name === match || matchesUrl(target) || matchesParams(target);
}

export function describeMatch(match: UrlMatch): string {
  return isFunction(match) ? 'a predicate' : String(match);
}

/** A test of whether a response stays though its URL matches, unless none does. */
export function sparingTestOf({ spares, where }: Invalidation): EntryTest | undefined {
  if (!spares && !where) return undefined;
  // What `share` has cached is text, in which no record can be found.
  return (entry) =>
    !entry.requestKey.isShared &&
    (spares?.(entry) || (!!where && !holds(entry.response.data, where)));
}

export function isByPredicate(invalidation: Invalidation): boolean {
  return 'match' in invalidation && isFunction(invalidation.match);
}

/** Whether it names places on the server, and not URLs as the app wrote them. */
export function isByAddress(invalidation: Invalidation): boolean {
  return 'match' in invalidation ? isString(invalidation.match) : 'written' in invalidation;
}

/** The address of each target that a `match` fits is added to `matched`. */
export function matcherFor(invalidation: Invalidation, matched?: Set<string>): Matches {
  if ('written' in invalidation) return invalidatedBy(invalidation.written);
  if ('addresses' in invalidation) return oneOf(invalidation.addresses);
  const { match, onlyHash } = invalidation;
  const matches = matching(match);
  return (target) => {
    const fits = onlyHash && target.hash ? target.hash === onlyHash : matches(target);
    if (fits) matched?.add(target.address);
    return fits;
  };
}
