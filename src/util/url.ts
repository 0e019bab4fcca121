import { either, FUNCTION, kind } from './args';
import { isString, tagOf } from './values';

/** A URL and all below it, a pattern, or a predicate. The last two see the URL with its query. */
export type UrlMatch = string | RegExp | ((url: string) => unknown);

export const URL_MATCH = either(
  FUNCTION,
  kind('a URL or a RegExp', (value) => (isString(value) ? !!value : tagOf(value) === 'RegExp')),
);

/** A URL without its query, fragment and trailing slash. */
export function pathOf(url: string): string {
  return url.replace(/\/?([?#][^]*)?$/, '');
}

export function matchesUrl(match: UrlMatch, url: string): unknown {
  if (typeof match === 'function') return match(url);
  // Unlike `test`, `search` keeps no position between calls on a global pattern.
  if (!isString(match)) return url.search(match) >= 0;
  const prefix = match.replace(/\/$/, '');
  return url.indexOf(prefix) === 0 && '/?&#'.indexOf(url.charAt(prefix.length)) >= 0;
}
