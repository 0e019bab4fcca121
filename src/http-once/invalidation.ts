import { setOf } from '../util/sets';
import { addressOf, isBelow, pathOf, type Spelt, type UrlMatch, urlMatcher } from '../util/url';
import { isFunction, isString } from '../util/values';

/** What an invalidation is held against. */
export interface Target extends Spelt {
  /** The `key` option. */
  readonly name?: string;
  /** That of its `Identity`, where it has one. */
  readonly key?: string;
}

/**
 * What was asked for by `invalidate`, the URLs of a successful write, or just these addresses.
 * `onlyKey` names one identity among those of a URL, and leaves `match` to targets that have no key.
 */
export type Invalidation =
  { match: UrlMatch; onlyKey?: string } | { written: string[] } | { addresses: string[] };

export type Matches = (target: Target) => unknown;

/** A write outdates its URL and all below it, and the own URL of every ancestor with any query. */
function outdatedBy(written: string[]): Matches {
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
  if ('written' in invalidation) return outdatedBy(invalidation.written);
  if ('addresses' in invalidation) return oneOf(invalidation.addresses);
  const { match, onlyKey } = invalidation;
  const matchesUrl = urlMatcher(match);
  return (target) => {
    const fits =
      onlyKey && target.key
        ? target.key === onlyKey
        : (isString(match) && target.name === match) || matchesUrl(target);
    if (fits) matched?.add(target.address);
    return fits;
  };
}
