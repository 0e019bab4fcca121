import { either, FUNCTION, kind } from './args';
import { isString, listOf, tagOf } from './values';

/** A URL and all below it, a pattern, or a predicate. The last two see the URL with its query. */
export type UrlMatch = string | RegExp | ((url: string) => unknown);

function isUrlOrPattern(value: unknown): boolean {
  return isString(value) ? !!value : tagOf(value) === 'RegExp';
}

/** One of them, or a list. */
export function isUrlsOrPatterns(value: unknown): boolean {
  return listOf(value).every(isUrlOrPattern);
}

export const URL_MATCH = either(FUNCTION, kind('a URL or a RegExp', isUrlOrPattern));

/** A URL as it was written, and in the one spelling that strings are matched against. */
export interface NormalizedUrl {
  readonly url: string;
  readonly address: string;
}

/** A URL without its query, fragment and trailing slash. */
export function pathOf(url: string): string {
  return url.replace(/\/?([?#][^]*)?$/, '');
}

/** A path without the `.json` or `.xml` that names a format and not a resource. */
export function withoutSuffix(path: string): string {
  return path.replace(/\.(json|xml)$/, '');
}

/** Whether the URL depends on the page's own, which `pushState` changes. */
export function isRelative(url: string): boolean {
  return !/^(\/|[a-z][a-z\d+.-]*:)/i.test(url);
}

export function baseUrl(): string {
  return document.baseURI || location.href;
}

/** A `<base>` may have another origin, so even a bare path is resolved. */
export function isOwnOrigin(url: string): boolean {
  const link = document.createElement('a');
  link.href = url;
  return link.href.lastIndexOf(`${location.protocol}//${location.host}/`, 0) === 0;
}

/** Whether a URL names its origin, and so is more than a path. */
export function hasOrigin(url: string): boolean {
  return /^(\/\/|[a-z][a-z\d+.-]*:)/i.test(url);
}

/** The scheme and host of an address, or `''` for the page's own. */
export function originOf(address: string): string {
  return /^([a-z][a-z\d+.-]*:\/\/[^/?#]*)?/.exec(address)![0];
}

/** The path of an address, without its origin, query, fragment and trailing slash. */
export function pathnameOf(address: string): string {
  return pathOf(address.slice(originOf(address).length));
}

/** Resolves a path as the browser will for a request, and leaves out the page's own origin. */
export function resolve(path: string): string {
  if (/^\/(?![/\\])/.test(path) && !/\/\./.test(path)) return path;
  const link = document.createElement('a');
  link.href = '/';
  const root = link.href;
  link.href = path;
  return link.href.indexOf(root) === 0 ? link.href.slice(root.length - 1) : link.href;
}

/**
 * The escapes of one character, as UTF-8 allows them. `decodeURIComponent` throws at any others, and
 * a throw for each would take seconds on a long URL.
 */
const ESCAPED_CHARACTER =
  /%(?!c[01]|e0%[89]|ed%[ab]|f0%8|f4%[9ab])(?:[0-7]|[cd][\da-f]%[89ab]|e(?:[\da-f]%[89ab]){2}|f[0-4]%[89ab](?:[\da-f]%[89ab]){2})[\da-f]/gi;

/** As `decodeURIComponent`, but it leaves a malformed escape as it is. */
export function decodeComponent(text: string): string {
  return text.replace(ESCAPED_CHARACTER, decodeURIComponent);
}

/** Decodes all but the characters that `syntax` matches, which mean something else when bare. */
function decodeText(text: string, syntax: RegExp): string {
  if (text.indexOf('%') < 0) return text;
  return text
    .replace(/%(?![\da-f]{2})/gi, '%25')
    .replace(ESCAPED_CHARACTER, (escapes) =>
      syntax.test(decodeURIComponent(escapes)) ? escapes : decodeURIComponent(escapes),
    )
    .replace(/%(?!\d\d)../g, (escape) => escape.toUpperCase());
}

/** A path, or a part of one, in the spelling of an address. */
export function decodePath(path: string): string {
  return decodeText(path, /[/?#&=%]/);
}

/** The same for a relative and a same-origin absolute form, and for any percent-encoding. */
export function addressOf(url: string): string {
  const [, path, rest] = /^([^?#]*)([^]*)/.exec(url)!;
  return (
    decodePath(resolve(path)) +
    // In a query, a plus is a space.
    decodeText(rest.replace(/\+/g, ' '), /[/?#&=%+]/)
  );
}

export function normalizeUrl(url: string): NormalizedUrl {
  return { url, address: addressOf(url) };
}

/** Whether `url` is `prefix` or lies below it. */
export function isBelow(url: string, prefix: string): boolean {
  return url.lastIndexOf(prefix, 0) === 0 && '/?&#'.indexOf(url.charAt(prefix.length)) >= 0;
}

export function urlMatcher(match: UrlMatch): (target: NormalizedUrl) => unknown {
  if (typeof match === 'function') return ({ url }) => match(url);
  // Unlike `test`, `search` keeps no position between calls on a global pattern.
  if (!isString(match)) return ({ url }) => url.search(match) >= 0;
  const [asWritten, resolved] = [match, addressOf(match)].map((url) => url.replace(/\/$/, ''));
  // What a relative URL resolves to can change as the user navigates, so the same text matches too.
  return ({ url, address }) => isBelow(address, resolved) || isBelow(url, asWritten);
}
