import type { IHttpResponse, IPromise, IRequestConfig } from 'angular';
import type {
  Awaitable,
  HttpOnceConfig,
  HttpOnceOptions,
  RequestUrl,
  Resolved,
  RetryPolicy,
  TaskContext,
  UrlMatch,
} from '../index';

/** What to request: a URL, a config of `$httpOnce`, or something falsy for nothing yet. */
export type QueryTarget<Data = unknown, Result = Data> =
  RequestUrl | HttpOnceConfig<Data, Result> | false | 0 | null | undefined;

/** A target, or a function that returns one and is read in every digest. */
export type QueryRequest<Data = unknown, Result = Data> =
  QueryTarget<Data, Result> | (() => QueryTarget<Data, Result>);

/** The options that a live query has beside those of `$httpOnce`. */
export interface LiveOptions<Data = unknown, Value = Data> {
  /** Refetches when the user comes back, if the response is older than `ttl`. Default `true`. */
  refreshOnFocus?: boolean;
  /**
   * Refetches when the browser is online again, if the response is older than `ttl`. Default
   * `true`.
   */
  refreshOnReconnect?: boolean;
  /**
   * Refetches this long after each request ends, in ms, while the page is visible. A function gets
   * the value, and returns that time or something falsy for no next poll.
   */
  interval?: number | false | ((value: Value | undefined) => number | false | null | undefined);
  /** A new query shows an invalidated response until the refetch arrives. Default `false`. */
  keepStale?: boolean;
  /** Config fields for interceptors, added to the refetches that the user has not asked for. */
  backgroundConfig?: object;
  /** Whether `ng-repeat` keeps the row of a record that has changed. Default `true`. */
  trackRows?: boolean;
  /** When the request changes, keeps the old value until the new one is there. Default `false`. */
  keepPrevious?: boolean;
  /** How long a changed request waits before it is sent, in ms. Default 0. */
  debounce?: number;
  /** The field that tells records apart. Default `'id'`. */
  idKey?: string;
  /** The field or dotted path that holds the list or the record, where the response is an envelope. */
  items?: string;
  /**
   * Fetches in place of `$http`, and returns the data. The URL and params then only name that
   * data.
   */
  load?(request: IRequestConfig, context: TaskContext): Awaitable<Data>;
}

/** Options of `$query`. */
export interface QueryOptions<Data = unknown, Result = Data>
  extends HttpOnceOptions<Data, Result>, LiveOptions<Data, Result> {}

/** Options of `$query.pages`. Its `select` gets the items of all pages. */
export interface PagesOptions<Item = unknown, Page = Item[], Result = Item[]>
  extends HttpOnceOptions<Item[], Result>, LiveOptions<Page, Result> {
  /** The params that the next page adds to the request, its URL, or something falsy after the last. */
  next(
    response: IHttpResponse<Page>,
    pageCount: number,
  ): object | string | false | 0 | null | undefined;
}

/** The type of `data`. It is `unknown` where `Data` is merely the default, since the response may be an envelope. */
export type KnownData<Data, Default> = [Data, Default] extends [Default, Data] ? unknown : Data;

/** Data that a view follows. `Value` is the type after `select`, and `Data` the type before it. */
export interface LiveQuery<Value, Data = unknown> {
  /** The data, after optimistic updates and `select`. */
  readonly value: Value | undefined;
  /** The data before `select`. For an infinite list, it is the data of the last page. */
  readonly data: Data | undefined;
  /** The last failure. A success or a changed request clears it. */
  readonly error: unknown;
  /** Whether a request is in flight or debounced. */
  readonly pending: boolean;
  /** Whether the query is pending and has no `value` to show. */
  readonly loading: boolean;
  /** Whether `value` belongs to an earlier request, under `keepPrevious`. */
  readonly previous: boolean;
  /** When the shown response arrived, in ms as `Date.now()` gives them. */
  readonly updatedAt: number | undefined;
  /** The outcome of the request in flight, else the last outcome. */
  readonly promise: IPromise<Value>;
  /**
   * Returns a header of the response that is shown, or `null`.
   *
   * @example
   * ```js
   * vm.total = () => vm.persons.headers('X-Total-Count');
   * ```
   */
  headers(name: string): string | null;
  /**
   * Fetches now, or once more after the request in flight.
   *
   * @example
   * ```js
   * vm.reload = () => vm.persons.refresh();
   * ```
   */
  refresh(): IPromise<Value>;
  /**
   * Stops following the request, as `cancelOn` does. `value` stays as it is.
   *
   * @example
   * ```js
   * vm.close = () => vm.persons.stop();
   * ```
   */
  stop(): void;
}

/** An infinite list that a view follows. */
export interface LivePages<Value, Page = unknown> extends LiveQuery<Value, Page> {
  /** Whether there is a next page. */
  readonly hasMore: boolean;
  /** Whether the next page has been requested and has not arrived yet. */
  readonly loadingMore: boolean;
  /**
   * Adds the next page, and returns the new value.
   *
   * @example
   * ```js
   * vm.onScrollEnd = () => vm.feed.hasMore && vm.feed.loadMore();
   * ```
   */
  loadMore(): IPromise<Value>;
}

/** The `$query` service. */
export interface Query {
  /**
   * Returns a live object that follows a request. Its `value` is what `select` returns, and its
   * `data` is what `select` takes.
   *
   * @example
   * ```js
   * vm.articles = $query('/api/articles', { select: (data) => data.articles, cancelOn: $scope });
   * vm.count = () => vm.articles.data?.articlesCount;
   * ```
   */
  <Data = unknown, Result = Data>(
    request: QueryRequest<Data, Result>,
    options: QueryOptions<Data, Result> & { select(data: Data): Result },
  ): LiveQuery<Result, Data>;
  /**
   * Returns a live object that follows a request. It refetches when the request changes, and when
   * a write invalidates the response.
   *
   * @example
   * ```js
   * vm.persons = $query(() => ({ url: '/api/persons', params: { q: vm.q } }), { cancelOn: $scope });
   * ```
   */
  <Data = unknown, Result = Data>(
    request: QueryRequest<Data, Result>,
    options?: QueryOptions<Data, Result>,
  ): LiveQuery<Result, KnownData<Data, Result>>;
  /**
   * Returns a live object that follows an infinite list. Its `value` has the items of all loaded
   * pages.
   *
   * @example
   * ```js
   * vm.feed = $query.pages('/api/posts', {
   *   items: 'results',
   *   next: ({ data }) => data.next,
   *   cancelOn: $scope,
   * });
   * ```
   */
  pages<Item = unknown, Page = Item[], Result = Item[]>(
    request: QueryRequest<Item[], Result>,
    options: PagesOptions<Item, Page, Result>,
  ): LivePages<Result, KnownData<Page, Item[]>>;
  /**
   * Puts updates into the cache with no write, as for a message from a WebSocket.
   *
   * @example
   * ```js
   * socket.on('person', (person) => $query.commit((show) => show.patch('/api/persons', person)));
   * ```
   */
  commit(describe: (show: Show) => unknown): void;
  /** How many requests of live queries are in flight, in the whole app. */
  readonly fetching: number;
}

/** The settings of `$query`, read when the service is made. */
export interface QueryDefaults {
  /** How long a response counts as fresh, in ms. Default 5000. */
  ttl: number;
  /** Refetches a response that is older than `ttl` when the user comes back. Default `true`. */
  refreshOnFocus: boolean;
  /**
   * Refetches a response that is older than `ttl` when the browser is online again. Default
   * `true`.
   */
  refreshOnReconnect: boolean;
  /** The field that tells records apart. Default `'id'`. */
  idKey: string;
  /** A number of retries, or a policy. By default, that of `$httpOnceProvider`. */
  retry?: number | RetryPolicy;
  /** A new query shows an invalidated response until the refetch arrives. Default `false`. */
  keepStale?: boolean;
  /** Config fields for interceptors, added to the refetches that the user has not asked for. */
  backgroundConfig?: object;
  /** Whether `ng-repeat` keeps the row of a record that has changed. Default `true`. */
  trackRows?: boolean;
  /** Called once for each failure that becomes the `error` of queries, or of a mutation, which has no `url`. */
  onError?(error: unknown, context: { url?: string }): unknown;
}

/** `$queryProvider`, for a config block. */
export interface QueryProvider {
  /** Change its members to set the app's defaults. */
  defaults: QueryDefaults;
}

/** Some fields of an `Item`. The indexed access keeps TypeScript from inferring `Item` from them. */
export type FieldsOf<Item> = Partial<[Item][Item extends unknown ? 0 : never]> & object;

/** Shows a write in every live query of a path, before the server has responded. */
export interface Show {
  /**
   * Merges `fields` into the record that has their id, in lists at `url` and in the response of
   * `url/id`. Write `patch<Person>` to have the fields checked.
   *
   * @example
   * ```js
   * show.patch('/api/persons', { id: 1, name: 'Ada' });
   * ```
   */
  patch<Item = object>(url: string, fields: FieldsOf<Item>): void;
  /**
   * Leaves the record with this id out of the lists at `url`.
   *
   * @example
   * ```js
   * show.remove('/api/persons', 1);
   * ```
   */
  remove(url: string, id: string | number): void;
  /**
   * Merges `fields` into each object that has the fields of `where`, at any depth of any matching
   * response. For an API on another origin, `match` must name that origin. Write `merge<Article>`
   * to have the fields checked.
   *
   * @example
   * ```js
   * show.merge('/api', { slug }, { favorited: true });
   * ```
   */
  merge<Item = object>(match: UrlMatch, where: FieldsOf<Item>, fields: FieldsOf<Item>): void;
  /**
   * Shows what `change` returns, which must not edit `data`. Annotate `data` to give it a type.
   *
   * @example
   * ```js
   * show.update('/api/persons', (persons) => [...persons, person]);
   * ```
   */
  update<Data = unknown>(match: UrlMatch, change: (data: Data, url: string) => Data): void;
}

/** What a write invalidates. */
export type Invalidates = string | RegExp | readonly (string | RegExp)[] | undefined;

/** Options of `$mutation`. */
export interface MutationOptions<Arg = unknown, Result = unknown> {
  /**
   * The URLs to refetch when the write ends, whether it succeeded or failed. Each includes the
   * URLs below it.
   */
  invalidates?: Invalidates | ((arg: Arg) => Invalidates);
  /**
   * Called at once, to show the write before the server responds. The URLs that it names are
   * refetched afterwards.
   */
  optimistic?(arg: Arg, show: Show): unknown;
  /** Called on success. Its updates replace the optimistic ones and go into the cache, with no refetch. */
  commit?(result: Result, show: Show, arg: Arg): unknown;
  /** Mutations with this name write one at a time, in call order. */
  queue?: string;
  /** The most writes of one key that run at once. Default 1. */
  concurrency?: number;
  /**
   * Returns the key of a call, such as a row's id. A write waits only for writes with the same
   * key.
   */
  key?(arg: Arg): unknown;
  /** A number of retries, or a policy. Default: none. */
  retry?: number | RetryPolicy;
}

/** A write, with its state for a template. */
export interface Mutate<Arg, Value> {
  /**
   * Makes the write, and returns a promise of its result.
   *
   * @example
   * ```js
   * vm.save(angular.copy(vm.draft)).then(closeDialog);
   * ```
   */
  (...args: undefined extends Arg ? [arg?: Arg] : [arg: Arg]): IPromise<Value>;
  /** The number of unsettled writes. */
  readonly pending: number;
  /** The last failure, until the next call. */
  readonly error: unknown;
  /** The result of the latest call, once that has succeeded. */
  readonly value: Value | undefined;
  /**
   * Clears `value` and `error`.
   *
   * @example
   * ```js
   * vm.dismissError = () => vm.save.reset();
   * ```
   */
  reset(): void;
}

/** The `$mutation` service. */
export interface Mutation {
  /**
   * Returns a function that makes a write, and keeps live queries up to date with it. The task
   * must return its request.
   *
   * @example
   * ```js
   * vm.remove = $mutation((id) => $http.delete(`/api/persons/${id}`), {
   *   optimistic: (id, show) => show.remove('/api/persons', id),
   * });
   * ```
   */
  <Arg, T>(
    task: (arg: Arg, context: TaskContext) => T,
    options?: MutationOptions<Arg, Resolved<T>>,
  ): Mutate<Arg, Resolved<T>>;
  /** How many mutations are running or waiting, in the whole app. */
  readonly pending: number;
}
