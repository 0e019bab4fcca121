import type { Dictionary } from '../util/values';
import { encode, encodeQuery } from './encoding';
import { withoutQuery } from './paths';
import type { Selection } from './query';
import { pairsIn, parsePair, withoutBrackets } from './query-string';

/** Returns the absolute URL of any page of the same query. */
function pageUrls(url: string, pageName: string): (page: number) => string {
  const link = document.createElement('a');
  link.href = withoutQuery(url);
  const pairs = pairsIn(url).map((pair) => ({
    text: encodeQuery(pair),
    isPage: withoutBrackets(parsePair(pair)[0]) === withoutBrackets(pageName),
  }));
  return (page) =>
    `${link.href}?${pairs.map(({ text, isPage }) => (isPage ? `${encode(pageName)}=${page}` : text)).join('&')}`;
}

function linkHeader(urlOf: (page: number) => string, current: number, last: number): string {
  const link = (relation: string, page: number): string => `<${urlOf(page)}>; rel="${relation}"`;
  const links = [link('first', 1)];
  if (current > 1) links.push(link('prev', current - 1));
  if (current < last) links.push(link('next', current + 1));
  links.push(link('last', last));
  return links.join(', ');
}

/** As in json-server, neither an only page nor one past the end has links. `pageName` is the app's for `_page`. */
export function pagingHeaders(
  url: string,
  { total, isPart, page }: Selection,
  pageName: string,
): Dictionary<string> {
  const headers: Dictionary<string> = isPart ? { 'X-Total-Count': String(total) } : {};
  if (page && page.last > 1 && page.current <= page.last) {
    headers.Link = linkHeader(pageUrls(url, pageName), page.current, page.last);
  }
  return headers;
}
