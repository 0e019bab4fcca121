import { setOf } from '../util/sets';
import {
  addressOf,
  isBelow,
  pathOf,
  type NormalizedUrl,
  type UrlMatch,
  urlMatcher,
} from '../util/url';
import { isFunction, isString } from '../util/values';

/** What an invalidation is held against. */
export interface Target extends NormalizedUrl {
  /** The `key` option. */
  readonly name?: string;
  /** That of its `RequestKey`, where it has one. */
  readonly hash?: string;
}

/**
 * The argument of `invalidate`, the URLs of a successful write, or just these addresses.
 * `onlyHash` names one request among those of a URL, and leaves `match` to targets that have no hash.
 */
export type Invalidation =
  { match: UrlMatch; onlyHash?: string } | { written: string[] } | { addresses: string[] };

export type Matches = (target: Target) => unknown;

/** A write invalidates its URL and all below it, and the own URL of every ancestor with any query. */
function invalidatedBy(written: string[]): Matches {
  const paths = written.map((url) => pathOf(addressOf(url)));
  return ({ address }) =>
    paths.some((path) => isBelow(address, path) || isBelow(path, pathOf(address)));
}

function oneOf(addresses: string[]): Matches {
  const wanted = setOf(addresses);
  return ({ address }) => wanted.has(address);
}

export function isByPredicate(invalidation: Invalidation): boolean {
  return 'match' in invalidation && isFunction(invalidation.match);
}

/** The address of each target that a `match` fits is added to `matched`. */
export function matcherFor(invalidation: Invalidation, matched?: Set<string>): Matches {
  if ('written' in invalidation) return invalidatedBy(invalidation.written);
  if ('addresses' in invalidation) return oneOf(invalidation.addresses);
  const { match, onlyHash } = invalidation;
  const matchesUrl = urlMatcher(match);
  return (target) => {
    const fits =
      onlyHash && target.hash
        ? target.hash === onlyHash
        : (isString(match) && target.name === match) || matchesUrl(target);
    if (fits) matched?.add(target.address);
    return fits;
  };
}
