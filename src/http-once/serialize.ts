// What `$http` would send for a call, worked out without sending it.
import { contentKey } from '../util/content-key';
import { sortedCopy } from '../util/deep-copy';
import type { Dictionary } from '../util/values';
import { type Call, WHERE } from './call';
import { headerText, type Settings } from './settings';

/** What each of the `liveHeaders` returned for one call. */
export type LiveTexts = (string | undefined)[];

/** The headers that will be sent, by name. Two of one name are joined, as the browser joins them. */
export function sentHeaders(
  { headers, liveHeaders }: Settings,
  liveTexts: LiveTexts,
  call: Call,
): Dictionary<string> {
  const sent = Object.create(null) as Dictionary<string>;
  headers.forEach((header) => {
    const [name, value] = header;
    const liveIndex = liveHeaders.indexOf(header);
    const text = liveIndex < 0 ? headerText(value, call) : liveTexts[liveIndex];
    if (text !== undefined) sent[name] = name in sent ? `${sent[name]}, ${text}` : text;
  });
  return sent;
}

/** The body as text, since a transform may read what a comparison by content cannot see. */
function sentBody(
  { transformRequest }: Settings,
  headers: Dictionary<string>,
  data: unknown,
): string | undefined {
  const readHeader = (name?: string): unknown =>
    name ? (headers[name.toLowerCase()] ?? null) : { ...headers };
  return textOf(() =>
    transformRequest.reduce((value, transform) => transform(value, readHeader), sortedCopy(data)),
  );
}

export function hasBody({ method, options }: Call): boolean {
  return options.data !== undefined || (method !== 'GET' && method !== 'HEAD');
}

/** What `send` returns, as text. If it throws, `$http` will meet that error too, and reject. */
export function textOf(send: () => unknown): string | undefined {
  try {
    return String(send() ?? '');
  } catch {
    return undefined;
  }
}

export function withQuery(url: string, query: string | undefined): string {
  return query ? url + (url.indexOf('?') < 0 ? '?' : '&') + query : url;
}

export function serializeRequest(
  call: Call,
  settings: Settings,
  headers: Dictionary<string>,
): unknown[] {
  const { data, params } = call.options;
  // Only to refuse what cannot be compared.
  contentKey(WHERE, [params]);
  return [
    settings.key,
    contentKey(WHERE, [headers, data]),
    hasBody(call) && sentBody(settings, headers, data),
  ];
}
