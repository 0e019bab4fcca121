// What tabs tell each other. Tabs of different releases meet, so a new meaning needs a new `type`.
import type { Invalidation } from '../http-once/invalidation';
import { isArray, isPlainObject, isString } from '../util/values';

export type Message =
  | { type: 'clear' }
  | { type: 'left'; writes: Message[] }
  | { type: 'pattern'; source: string; flags: string }
  | { type: 'below' | 'written' | 'exactly' | 'writing'; urls: string[] };

/** There is none for a predicate. Relative URLs are resolved here: the other tab may be on another page. */
export function messageOf(
  invalidation: Invalidation,
  addressOf: (url: string) => string,
): Message | undefined {
  if ('addresses' in invalidation) return { type: 'exactly', urls: invalidation.addresses };
  if ('written' in invalidation)
    return { type: 'written', urls: invalidation.written.map(addressOf) };
  const { match } = invalidation;
  if (typeof match === 'function') return undefined;
  if (!isString(match))
    return { type: 'pattern', source: match.source, flags: String(match).split('/').pop()! };
  const address = addressOf(match);
  // As it was written, it may be a `key`.
  return { type: 'below', urls: address === match ? [match] : [match, address] };
}

export function isClear(message: unknown): boolean {
  return isPlainObject(message) && message.type === 'clear';
}

/** The writes that a page had in flight when it was left. */
export function unfinishedWritesIn(message: unknown): unknown[] {
  const isLeft = isPlainObject(message) && message.type === 'left';
  return isLeft && isArray(message.writes) ? message.writes : [];
}

function isUrlList(urls: unknown): urls is string[] {
  return isArray(urls) && urls.filter((url) => isString(url) && url).length === urls.length;
}

/** The URLs of a write that another tab has begun or ended. */
export function writeIn(message: unknown): string[] | undefined {
  if (!isPlainObject(message) || !isUrlList(message.urls)) return undefined;
  return message.type === 'writing' || message.type === 'written' ? message.urls : undefined;
}

/** Anything on the same origin can post, so a message that makes no sense gives none. */
export function invalidationsIn(message: unknown): Invalidation[] {
  if (!isPlainObject(message)) return [];
  const { type, urls, source, flags } = message;
  if (type === 'pattern' && isString(source) && isString(flags)) {
    try {
      return [{ match: new RegExp(source, flags) }];
    } catch {
      return [];
    }
  }
  if (!isUrlList(urls)) return [];
  if (type === 'below') return urls.map((match) => ({ match }));
  if (type === 'written') return [{ written: urls }];
  return type === 'exactly' ? [{ addresses: urls }] : [];
}
