// Where the next page of an infinite list is, as the app's `next` says.
import type { CacheEntry } from '../../cache/cache-entry';
import type { Call } from '../../http-once/call';
import type { Utils } from '../../http-once/utils';
import { badArgument } from '../../util/args';
import { isPlainObject, isString } from '../../util/values';
import { withOwnLists } from '../value/records';
import type { ListOptions } from './options';
import { hasNoList, WHERE } from './page-data';

/** Browsers take a backslash for a slash and skip a tab, so `/\host` and `/<tab>/host` name a host. */
const PATH = /^\/(?![/\\\s])/;
const ORIGIN = /^https?:\/\/[^/]+/i;

/** The params that the next page adds to the list's request, or the next page's URL. */
export type NextPage = object | string;

/** The page that follows these, or `undefined` at the end. Throws if `next` throws or returns nonsense. */
export function nextPageAfter(
  utils: Utils,
  pages: CacheEntry[],
  options: ListOptions,
): NextPage | undefined {
  const { response, requestKey } = pages[pages.length - 1];
  if (hasNoList(response.data, options, { isStrict: pages.length === 1 })) return undefined;
  const data = withOwnLists(utils, response.data);
  const next: unknown = options.next({ ...response, data }, pages.length);
  if (!next || isPlainObject(next)) return next || undefined;

  // The request's headers may hold a token, which must not go to a host that a response names.
  const originOf = (url: unknown): string => ORIGIN.exec(utils.addressOf(String(url)))?.[0] ?? '';
  const origin = originOf(requestKey.url);
  if (isString(next) && PATH.test(next)) return origin + next;
  const isOnOwnOrigin = (url: string): boolean =>
    originOf(url) === origin || originOf(url) === originOf(response.config.url);
  if (isString(next) && ORIGIN.test(next) && isOnOwnOrigin(next)) return next;
  return badArgument(
    WHERE,
    `what next returns must be an object of params, a path, a URL on the request's origin or something falsy, got ${utils.describe(next)}`,
  );
}

/** The call for a later page, made from the call for the first page. */
export function callForPage(firstCall: Call, page: NextPage): Call {
  const { key, params } = firstCall.options;
  const isUrl = isString(page);
  const options = { ...firstCall.options, params: isUrl ? undefined : { ...params, ...page } };
  if (key !== undefined) options.key = key + JSON.stringify(page);
  return { ...firstCall, url: isUrl ? page : firstCall.url, options };
}
