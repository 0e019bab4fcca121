import type { UrlMatch } from '../util/url';
import type { RetryPolicy } from '../work/retry';

/** How the GETs of single records that one digest makes become one GET of a list. */
export interface ShareBatch {
  /**
   * Returns the URL of the list. A path is on the origin of the single requests.
   * @param ids The distinct values of the last `:name` of `path`, already encoded for a URL.
   * @param params The values of the other names of `path`, also encoded.
   * @example
   * url: (ids) => `/api/users?id=${ids.join('&id=')}`
   */
  url(ids: string[], params: Record<string, string>): string;
  /**
   * Returns the body for one id, or nothing to have its single request sent. By default, it finds
   * the record with that `id` in an array.
   * @param data The parsed response of the list.
   * @param id One id, decoded.
   * @example
   * pick: (data, slug) => data.results.find((article) => article.slug === slug)
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Only the app knows this shape.
  pick?(data: any, id: string): unknown;
  /** The most ids in one request. Default 50. */
  maxSize?: number;
}

/** How to treat the requests that the app already makes through `$http`. */
export interface ShareRule {
  /**
   * A pattern for the whole path, or a list of patterns, on any origin and with any query. `:name`
   * stands for a segment, and a final `/*` for that path and all below it.
   */
  path?: string | readonly string[];
  /** Matched against the whole URL as it is sent. Without it or `path`, every URL matches. */
  url?: UrlMatch;
  /** One method or a list. Default `GET`. A method that writes needs `read: true` or `exclusive`. */
  method?: string | readonly string[];
  /** Only the newest request reaches its caller. The promises of older ones stay pending. Default `false`. */
  latest?: boolean;
  /** Delivers outcomes in the order of their requests. Default `false`. */
  inOrder?: boolean;
  /** Combines the GETs of one digest that differ only in the last `:name` of `path`. */
  batch?: ShareBatch;
  /** For writes: while one is in flight, the same write is not sent again. Default `false`. */
  exclusive?: boolean;
  /** The most requests of this rule that are at the backend at once. Default `Infinity`. */
  concurrency?: number;
  /** A number of retries, or a policy. Interceptors see only the last outcome. Default 0. */
  retry?: number | RetryPolicy;
  /** How long a 2xx response is cached, in ms. Default 0, which only joins requests in flight. */
  ttl?: number;
  /** Keeps the response through writes to unrelated URLs. Default `false`. */
  keepOnWrite?: boolean;
  /** Query parameters that do not tell requests apart. They are still sent. */
  ignoreParams?: readonly string[];
  /** Headers that do not tell requests apart. They are still sent. */
  ignoreHeaders?: readonly string[];
  /** Whether these requests leave the server's data as it is. By default, the method says. */
  read?: boolean;
  /** Sends these requests as they are, whatever later rules say. Default `false`. */
  skip?: boolean;
}

/** A rule, a list of rules of which the first match applies, `true` for `{}`, or `false` for none. */
export type ShareSetting = ShareRule | readonly ShareRule[] | boolean;
