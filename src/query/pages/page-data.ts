// The rows of a page, and how the pages of an infinite list make one list.
import type { CacheEntry } from '../../cache/cache-entry';
import type { Utils } from '../../http-once/utils';
import { angular } from '../../util/angular';
import { badArgument } from '../../util/args';
import { isArray, isObject } from '../../util/values';
import { distinct, haveSameItems, idOf, itemsIn, type Layout, withItems } from '../value/records';

export const WHERE = '$query.pages';

function hasRows(envelope: unknown): boolean {
  return (
    isObject(envelope) &&
    Object.keys(envelope).some((name) => isArray(envelope[name]) && envelope[name].length > 0)
  );
}

/** With `isStrict`, an envelope whose rows are in another field than `items` counts as a mistake. */
interface Strictness {
  isStrict?: boolean;
}

/** Whether a page ends the list by having no list: a 204, or a list that is `null` or left out. */
export function hasNoList(data: unknown, layout: Layout, { isStrict }: Strictness): boolean {
  const items = itemsIn(data, layout);
  if (items !== undefined || !isObject(data)) return items == null || items === '';
  return !isStrict || !(hasRows(data) || hasRows(data[layout.items!.split('.')[0]]));
}

/** Throws if the page has something other than a list where the layout says its rows are. */
export function rowsOf(
  utils: Utils,
  data: unknown,
  layout: Layout,
  strictness: Strictness = {},
): unknown[] {
  const items = hasNoList(data, layout, strictness) ? [] : itemsIn(data, layout);
  if (isArray(items)) return items;
  const found = isObject(data)
    ? `the fields ${Object.keys(data).join(', ')}`
    : utils.describe(data);
  return badArgument(
    WHERE,
    `a page must be an array, or have one in items (${utils.describe(layout.items)}), got ${found}`,
  );
}

/** The data of the last page that has a body. */
export function lastDataOf(pages: CacheEntry[]): unknown {
  return pages
    .map(({ response }) => response.data)
    .filter(isObject)
    .pop();
}

/** The rows of all pages in the envelope of the last, so an update sees the same shape as in any query. */
export function joinPages(utils: Utils, pages: CacheEntry[], layout: Layout): unknown {
  // The first page shows whether `items` is right. A later page may leave out an empty list.
  const lists = pages.map(({ response }, index) =>
    rowsOf(utils, response.data, layout, { isStrict: index === 0 }),
  );
  const rows = distinct(([] as unknown[]).concat(...lists), layout.idKey);
  return withItems(utils, lastDataOf(pages), rows, layout);
}

/** Whether two pages have the same records in the same order. Rows without an id compare by content. */
export function haveSameRows(one: CacheEntry, other: CacheEntry, layout: Layout): boolean {
  const [oneIds, otherIds] = [one, other].map(({ response }) => {
    const items = itemsIn(response.data, layout);
    return isArray(items) ? items.map((row) => idOf(row, layout.idKey) ?? angular.toJson(row)) : [];
  });
  return haveSameItems(oneIds, otherIds);
}

/** Whether the last page has several rows, and exactly those of the page before. */
export function repeatsPage(pages: CacheEntry[], layout: Layout): boolean {
  const [before, last] = pages.slice(-2);
  const items = last && itemsIn(last.response.data, layout);
  return isArray(items) && items.length > 1 && haveSameRows(before, last, layout);
}
