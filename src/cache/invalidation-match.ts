// Which requests and responses an invalidation applies to.
import { sortedCopy } from '../util/deep-copy';
import { setOf } from '../util/sets';
import { addressOf, isBelow, pathOf, type UrlMatch, urlMatcher, withoutSuffix } from '../util/url';
import { isFunction, isString } from '../util/values';
import type { EntryTest, Invalidation, Matches } from './invalidation';
import { holdingRecord } from './record-index';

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

/** A request key has its params in a fixed order, at every depth. A URL has them in the caller's order. */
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

/** A test of whether a response stays valid though its request matches, or `undefined` if none does. */
export function keepTestFor({ isUpToDate, where }: Invalidation): EntryTest | undefined {
  if (!isUpToDate && !where) return undefined;
  const holdsRecord = where && holdingRecord(where);
  // `share` caches the text of a response, in which no record can be found.
  return (entry) =>
    !entry.requestKey.isShared && (holdsRecord?.(entry) === false || !!isUpToDate?.(entry));
}

export function isByPredicate(invalidation: Invalidation): boolean {
  return 'match' in invalidation && isFunction(invalidation.match);
}

/** Whether the invalidation names places on the server. A RegExp or a predicate sees URLs as the app wrote them. */
export function isByAddress(invalidation: Invalidation): boolean {
  return 'match' in invalidation ? isString(invalidation.match) : 'written' in invalidation;
}

/** The returned test adds to `matched` the address of each target that a `match` fits. */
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
