// What tabs tell each other. Tabs of different releases meet, so a new meaning needs a new `type`.
// `where` only narrows a message: a release that does not know it invalidates more, which is safe.
import type { Invalidation } from '../cache/invalidation';
import type { Where } from '../util/find-objects';
import { isArray, isPlainObject, isString } from '../util/values';

export type Message =
  | { type: 'clear' }
  | { type: 'swept'; key: string }
  | { type: 'left'; writes: Message[] }
  | { type: 'pattern'; source: string; flags: string; where?: Where }
  | { type: 'below' | 'written' | 'exactly' | 'writing'; urls: string[]; where?: Where };

/** There is none for a predicate. Relative URLs are resolved here: the other tab may be on another page. */
export function messageOf(
  invalidation: Invalidation,
  addressOf: (url: string) => string,
): Message | undefined {
  const narrowing = invalidation.where && { where: invalidation.where };
  if ('addresses' in invalidation)
    return { type: 'exactly', urls: invalidation.addresses, ...narrowing };
  if ('written' in invalidation)
    return { type: 'written', urls: invalidation.written.map(addressOf) };
  const { match } = invalidation;
  if (typeof match === 'function') return undefined;
  if (!isString(match))
    return {
      type: 'pattern',
      source: match.source,
      flags: String(match).split('/').pop()!,
      ...narrowing,
    };
  const address = addressOf(match);
  // As it was written, it may be a `key`.
  return { type: 'below', urls: address === match ? [match] : [match, address], ...narrowing };
}

export function isClear(message: unknown): boolean {
  return isPlainObject(message) && message.type === 'clear';
}

/**
 * The storage key of an invalidated response that an asynchronous storage has now removed. A tab
 * that started during the removal has missed the invalidation, and may have read the response.
 */
export function sweptKeyIn(message: unknown): string | undefined {
  const isSwept = isPlainObject(message) && message.type === 'swept';
  return isSwept && isString(message.key) ? message.key : undefined;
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
  const where = isPlainObject(message.where) ? (message.where as Where) : undefined;
  if (type === 'pattern' && isString(source) && isString(flags)) {
    try {
      return [{ match: new RegExp(source, flags), where }];
    } catch {
      return [];
    }
  }
  if (!isUrlList(urls)) return [];
  if (type === 'below') return urls.map((match) => ({ match, where }));
  if (type === 'written') return [{ written: urls }];
  return type === 'exactly' ? [{ addresses: urls, where }] : [];
}
