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
  /**
   * Gets a URL, unless its response is cached or already in flight. The promise fulfils with the
   * response's data, or rejects with the failed response.
   *
   * @example
   * $httpOnce('/countries', { ttl: 60000 }).then((countries) => (vm.countries = countries));
   */
  <Data = unknown, Result = Data>(
    url: RequestUrl,
    config?: HttpOnceOptions<Data, Result>,
  ): IPromise<Result>;
  /**
   * Gets the `url` of a config, unless its response is cached or already in flight.
   *
   * @example
   * $httpOnce({ url: '/persons', params: { q: 'Ada' } }).then(showPersons);
   */
  <Data = unknown, Result = Data>(config: HttpOnceConfig<Data, Result>): IPromise<Result>;
  /**
   * As a call of `$httpOnce`, but the promise fulfils with the whole response.
   *
   * @example
   * $httpOnce.response('/persons').then(({ headers }) => (vm.total = headers('X-Total-Count')));
   */
  response<Data = unknown, Result = Data>(
    url: RequestUrl | HttpOnceConfig<Data, Result>,
    config?: HttpOnceOptions<Data, Result>,
  ): IPromise<IHttpResponse<Result>>;
  /**
   * Returns the data of a cached response, or `undefined`. It sends no request.
   *
   * @example
   * vm.countries = $httpOnce.peek('/countries') ?? [];
   */
  peek<Data = unknown, Result = Data>(
    url: RequestUrl | HttpOnceConfig<Data, Result>,
    config?: HttpOnceOptions<Data, Result>,
  ): Result | undefined;
  /**
   * Caches data, as if a request had just returned it.
   *
   * @example
   * $httpOnce.put(`/persons/${person.id}`, person);
   */
  put(url: RequestUrl, data: unknown, config?: HttpOnceOptions): void;
  /**
   * Drops the responses whose URL or `key` matches. Matching requests in flight will not be cached.
   *
   * @example
   * $httpOnce.invalidate('/persons'); // Also /persons?page=2 and /persons/1.
   */
  invalidate(match: UrlMatch): void;
  /**
   * Keeps each user's responses apart, by what `who` returns. Returns a function that undoes this.
   *
   * @example
   * $httpOnce.varyBy(() => session.userId);
   */
  varyBy(who: () => unknown): () => void;
  /**
   * Replaces the rules of `share`, and drops what the old ones cached.
   *
   * @example
   * $httpOnce.share([{ path: '/api/search', latest: true }]);
   */
  share(rules: ShareSetting): void;
  /**
   * Drops every cached response. Call it on logout.
   *
   * @example
   * $rootScope.$on('logout', () => $httpOnce.clear());
   */
  clear(): void;
  /**
   * Returns the hits and the misses since the app started, and the number of cached responses.
   *
   * @example
   * const { hits, misses, size } = $httpOnce.stats();
   */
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
  /**
   * Makes a successful write through `$http` or `$resource` drop the responses that it invalidates.
   *
   * @example
   * $httpOnceProvider.invalidateOnWrite(true); // PUT /persons/1 drops /persons/1 and /persons.
   */
  invalidateOnWrite(enabled: boolean | AlsoInvalidate): this;
  /**
   * Joins, caches, orders and retries the requests that the app already makes.
   *
   * @example
   * $httpOnceProvider.share([
   *   { path: '/api/search', latest: true },
   *   { path: '/api/countries', ttl: 60000 },
   * ]);
   */
  share(rules: ShareSetting): this;
}
