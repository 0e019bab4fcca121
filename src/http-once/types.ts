import type { IHttpResponse, IPromise, IRequestShortcutConfig } from 'angular';
import type { UrlMatch } from '../util/url';
import type { RetryPolicy } from '../work/retry';
import type { CancelOptions } from '../work/types';
import type { ShareSetting } from './share-types';

export * from './share-types';

/** A URL, or for JSONP one that `$sce` trusts. */
export type RequestUrl = string | { $$unwrapTrustedValue(): unknown };

/** The options of `$http`, and those of `$httpOnce`. */
export interface HttpOnceOptions<Data = unknown, Result = Data>
  extends Omit<IRequestShortcutConfig, 'cache' | 'data' | 'params' | 'timeout'>, CancelOptions {
  /** Default `GET`. */
  method?: string;
  /** The query, in any key order. */
  params?: object | null;
  /** The body. */
  data?: unknown;
  /** Rejects this caller alone, with status -1, after so many ms or when the promise fulfils. */
  timeout?: number | PromiseLike<unknown> | null;
  /** Handlers of XHR events. Only those of the caller that sends the request are used. */
  eventHandlers?: Record<string, (event: ProgressEvent) => unknown>;
  /** The same for the upload. */
  uploadEventHandlers?: Record<string, (event: ProgressEvent) => unknown>;
  /** The oldest response that this caller accepts, in ms. 0 shares only while in flight. */
  ttl?: number;
  /** After a network error or a 5xx, takes the old response if it is no older than this, in ms. */
  staleIfError?: number;
  /** Refetches now. Later callers get the new response. */
  force?: boolean;
  /** Replaces the computed request key of the request. */
  key?: string;
  /** Gives this caller a part of the data: a function, or an expression such as `'result.types'`. */
  select?: string | ((data: Data) => Result);
  /** Gives this caller a deep copy. Without it, all callers share one object. */
  copy?: boolean;
  /** A number of retries, or a policy. All callers share the attempts. */
  retry?: number | RetryPolicy;
  /** With `false`, a request that nobody waits for runs to its end and is cached. Default `true`. */
  abort?: boolean;
}

/** A whole request in one object. */
export interface HttpOnceConfig<Data = unknown, Result = Data> extends HttpOnceOptions<
  Data,
  Result
> {
  /** Where to send it. */
  url: RequestUrl;
}

/** After a successful write, returns more to invalidate, or `false` to invalidate nothing. */
export type AlsoInvalidate = (write: {
  /** In upper case. */
  method: string;
  /** As it was sent, with its query. */
  url: string;
}) => string | RegExp | readonly (string | RegExp)[] | false | null | undefined | void;

/** What `$httpOnce.stats()` counts. */
export interface HttpOnceStats {
  /** Calls that got a cached response or joined a request in flight. */
  hits: number;
  /** Calls that sent a request. */
  misses: number;
  /** Responses cached now. */
  size: number;
}

/** The `$httpOnce` service: one request for any number of callers. */
export interface HttpOnce {
  /** Fulfils with the response's data, or rejects with the response. */
  <Data = unknown, Result = Data>(
    url: RequestUrl,
    config?: HttpOnceOptions<Data, Result>,
  ): IPromise<Result>;
  /** The same, with the URL in the config. */
  <Data = unknown, Result = Data>(config: HttpOnceConfig<Data, Result>): IPromise<Result>;
  /** The whole response, from the same entry. */
  response<Data = unknown, Result = Data>(
    url: RequestUrl | HttpOnceConfig<Data, Result>,
    config?: HttpOnceOptions<Data, Result>,
  ): IPromise<IHttpResponse<Result>>;
  /** The data of a cached response, without a request. */
  peek<Data = unknown, Result = Data>(
    url: RequestUrl | HttpOnceConfig<Data, Result>,
    config?: HttpOnceOptions<Data, Result>,
  ): Result | undefined;
  /** Caches a response, as if the request had just given it. */
  put(url: RequestUrl, data: unknown, config?: HttpOnceOptions): void;
  /** Drops the responses whose URL, or `key`, matches. Those in flight will not be cached. */
  invalidate(match: UrlMatch): void;
  /** Makes what `who` returns a part of every request key. Returns a function that takes it out. */
  varyBy(who: () => unknown): () => void;
  /** Replaces the rules of `share`, and drops what the old ones cached. */
  share(rules: ShareSetting): void;
  /** Drops everything. Call it on logout. */
  clear(): void;
  /** Counts since the app started. */
  stats(): HttpOnceStats;
}

/** The settings of `$httpOnce`, read when the service is made. */
export interface HttpOnceDefaults {
  /** For callers that give none. Default `Infinity`. */
  ttl: number;
  /** For callers that give none. Default `false`. */
  copy: boolean;
  /** For callers that give none. Default 0. */
  staleIfError?: number;
  /** For callers that give none. Default 0. */
  retry?: number | RetryPolicy;
  /** For callers that give none, live queries too. Default `true`. */
  abort?: boolean;
  /** The most responses to keep. The least recently used goes first. Default 1000. */
  capacity: number;
  /** The most characters of response bodies to keep. The newest response always stays. Default 20,000,000. */
  maxSize?: number;
}

/** `$httpOnceProvider`, for a config block. */
export interface HttpOnceProvider {
  /** Change its members to set the app's defaults. */
  defaults: HttpOnceDefaults;
  /** Makes a successful write through `$http` or `$resource` drop the responses that it invalidates. */
  invalidateOnWrite(enabled: boolean | AlsoInvalidate): this;
  /** Joins, caches, orders and retries the requests that the app already makes. */
  share(rules: ShareSetting): this;
}
