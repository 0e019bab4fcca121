import { addressOf, isBelow, pathOf, type Spelt, type UrlMatch, urlMatcher } from '../util/url';
import { isString } from '../util/values';

/** What an invalidation is held against. */
export interface Target extends Spelt {
  /** The `key` option. */
  readonly name?: string;
  /** That of its `Identity`, where it has one. */
  readonly key?: string;
}

/**
 * What was asked for by `invalidate`, or the URLs of a successful write. `onlyKey` names one identity
 * among those of a URL, and leaves `match` to the targets that have no key.
 */
export type Invalidation = { match: UrlMatch; onlyKey?: string } | { written: string[] };

export type Matches = (target: Target) => unknown;

/** A write outdates its URL and all below it, and the own URL of every ancestor with any query. */
function outdatedBy(written: string[]): Matches {
  const paths = written.map((url) => pathOf(addressOf(url)));
  return ({ address }) =>
    paths.some((path) => isBelow(address, path) || isBelow(path, pathOf(address)));
}

export function matcherFor(invalidation: Invalidation): Matches {
  if ('written' in invalidation) return outdatedBy(invalidation.written);
  const { match, onlyKey } = invalidation;
  const matchesUrl = urlMatcher(match);
  if (onlyKey) return (target) => (target.key ? target.key === onlyKey : matchesUrl(target));
  return (target) => (isString(match) && target.name === match) || matchesUrl(target);
}
