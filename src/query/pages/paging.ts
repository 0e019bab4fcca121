// What only an infinite list needs: where its next page is, and how its pages make one list.
import type { CacheEntry } from '../../cache/cache-entry';
import type { Call } from '../../http-once/call';
import type { Utils } from '../../http-once/utils';
import { angular } from '../../util/angular';
import { badArgument, describe } from '../../util/args';
import { isArray, isObject, isPlainObject, isString } from '../../util/values';
import type { Settings } from '../live/options';
import {
  distinct,
  haveSameItems,
  idOf,
  itemsIn,
  type Layout,
  withItems,
  withOwnLists,
} from '../value/records';

const WHERE = '$query.pages';

/** Browsers take a backslash for a slash and skip a tab, so `/\host` and `/<tab>/host` name a host. */
const PATH = /^\/(?![/\\\s])/;
const ORIGIN = /^https?:\/\/[^/]+/i;

/** The params that the next page adds, or its URL. */
export type NextPage = object | string;

function hasRows(envelope: unknown): boolean {
  return (
    isObject(envelope) &&
    Object.keys(envelope).some((name) => isArray(envelope[name]) && envelope[name].length > 0)
  );
}

/** A 204, or a list that is `null` or left out. A first page with rows elsewhere shows a wrong `items`. */
function hasNoList(data: unknown, index: number, layout: Layout): boolean {
  const items = itemsIn(data, layout);
  if (items !== undefined || !isObject(data)) return items == null || items === '';
  return index > 0 || !(hasRows(data) || hasRows(data[layout.items!.split('.')[0]]));
}

export function itemsOfPage(data: unknown, index: number, layout: Layout): unknown[] {
  const items = hasNoList(data, index, layout) ? [] : itemsIn(data, layout);
  if (isArray(items)) return items;
  const found = isObject(data) ? `the fields ${Object.keys(data).join(', ')}` : describe(data);
  return badArgument(
    WHERE,
    `a page must be an array, or have one in items (${describe(layout.items)}), got ${found}`,
  );
}

/** Whether the last page has the very rows of the page before. */
export function repeatsPage(pages: CacheEntry[], layout: Layout): boolean {
  const [before, last] = pages.slice(-2);
  const items = last && itemsIn(last.response.data, layout);
  return isArray(items) && items.length > 1 && haveSameRows(before, last, layout);
}

/** The data of the last page that has any. */
export function lastDataOf(pages: CacheEntry[]): unknown {
  return pages
    .map(({ response }) => response.data)
    .filter(isObject)
    .pop();
}

/** All pages in the shape of the last, so that an update meets what it would in any other query. */
export function joinPages(utils: Utils, pages: CacheEntry[], layout: Layout): unknown {
  const lists = pages.map(({ response }, index) => itemsOfPage(response.data, index, layout));
  const items = distinct(([] as unknown[]).concat(...lists), layout.idKey);
  return withItems(utils, lastDataOf(pages), items, layout);
}

export function haveSameRows(one: CacheEntry, other: CacheEntry, layout: Layout): boolean {
  const [before, now] = [one, other].map(({ response }) => {
    const items = itemsIn(response.data, layout);
    return isArray(items) ? items.map((row) => idOf(row, layout.idKey) ?? angular.toJson(row)) : [];
  });
  return haveSameItems(before, now);
}

/** Calls the app's `next`, and throws what that throws. */
export function nextPageAfter(
  utils: Utils,
  pages: CacheEntry[],
  settings: Settings,
): NextPage | undefined {
  const { response, requestKey } = pages[pages.length - 1];
  if (hasNoList(response.data, pages.length - 1, settings)) return undefined;
  const data = withOwnLists(utils, response.data);
  const next: unknown = settings.next?.({ ...response, data }, pages.length);
  if (!next || isPlainObject(next)) return next || undefined;

  // The request's headers may hold a token, which must not go to a host that a response names.
  const originOf = (url: unknown): string => ORIGIN.exec(utils.addressOf(String(url)))?.[0] ?? '';
  const origin = originOf(requestKey.url);
  if (isString(next) && PATH.test(next)) return origin + next;
  const isOwn = (url: string): boolean =>
    originOf(url) === origin || originOf(url) === originOf(response.config.url);
  if (isString(next) && ORIGIN.test(next) && isOwn(next)) return next;
  return badArgument(
    WHERE,
    `what next returns must be an object of params, a path, a URL on the request's origin or something falsy, got ${describe(next)}`,
  );
}

/** The call for another page, from that for the first. */
export function callForPage(call: Call, page: NextPage): Call {
  const { key, params } = call.options;
  const isUrl = isString(page);
  const options = { ...call.options, params: isUrl ? undefined : { ...params, ...page } };
  if (key !== undefined) options.key = key + JSON.stringify(page);
  return { ...call, url: isUrl ? page : call.url, options };
}
