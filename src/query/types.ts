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
  /** The same when the browser is online again. Default `true`. */
  refreshOnReconnect?: boolean;
  /**
   * Refetches this long after each request ends, in ms, while the page is visible. A function gets
   * the value, and returns that time or something falsy for no next poll.
   */
  interval?: number | ((value: Value | undefined) => number | false | null | undefined);
  /** Starts on an invalidated response, until the refetch arrives. Default `false`. */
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
  /** Fetches in place of `$http`. */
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

/** Data that a view follows. */
export interface LiveQuery<Value> {
  /** The data, after optimistic updates and `select`. */
  readonly value: Value | undefined;
  /** The data before `select`. That of an infinite list is its last page's. */
  readonly data: unknown;
  /** The last failure. A success or a changed request clears it. */
  readonly error: unknown;
  /** Whether a request is in flight or debounced. */
  readonly pending: boolean;
  /** Whether it is pending and has no `value`. */
  readonly loading: boolean;
  /** Whether `value` belongs to an earlier request. */
  readonly previous: boolean;
  /** When the shown response arrived, in ms as `Date.now()` gives them. */
  readonly updatedAt: number | undefined;
  /** The outcome of the request in flight, else the last outcome. */
  readonly promise: IPromise<Value>;
  /** A header of the shown response. */
  headers(name: string): string | null;
  /** Fetches now, or once more after the request in flight. */
  refresh(): IPromise<Value>;
  /** Ends it. `value` stays. */
  stop(): void;
}

/** An infinite list that a view follows. */
export interface LivePages<Value> extends LiveQuery<Value> {
  /** Whether there is a next page. */
  readonly hasMore: boolean;
  /** Whether that page has been requested and is not there yet. */
  readonly loadingMore: boolean;
  /** Adds the next page, and returns the new value. */
  loadMore(): IPromise<Value>;
}

/** The `$query` service. */
export interface Query {
  /** Returns a live object that follows a request. */
  <Data = unknown, Result = Data>(
    request: QueryRequest<Data, Result>,
    options?: QueryOptions<Data, Result>,
  ): LiveQuery<Result>;
  /** The same for a list that comes in pages. */
  pages<Item = unknown, Page = Item[], Result = Item[]>(
    request: QueryRequest<Item[], Result>,
    options: PagesOptions<Item, Page, Result>,
  ): LivePages<Result>;
  /** Puts updates into the cache with no write, as for a message from a WebSocket. */
  commit(describe: (show: Show) => unknown): void;
  /** How many requests of live queries are in flight, in the whole app. */
  readonly fetching: number;
}

/** The settings of `$query`, read when the service is made. */
export interface QueryDefaults {
  /** Default 5000. */
  ttl: number;
  /** Default `true`. */
  refreshOnFocus: boolean;
  /** Default `true`. */
  refreshOnReconnect: boolean;
  /** Default `'id'`. */
  idKey: string;
  /** Default: that of `$httpOnceProvider`. */
  retry?: number | RetryPolicy;
  /** Default `false`. */
  keepStale?: boolean;
  /** Default: none. */
  backgroundConfig?: object;
  /** Default `true`. */
  trackRows?: boolean;
  /** Called once for each failure that becomes the `error` of queries, or of a mutation, which has no `url`. */
  onError?(error: unknown, context: { url?: string }): unknown;
}

/** `$queryProvider`, for a config block. */
export interface QueryProvider {
  /** Change its members to set the app's defaults. */
  defaults: QueryDefaults;
}

/** Shows a write in every live query of a path, before the server has responded. */
export interface Show {
  /** Merges `fields` into the record with their id, in lists at `url` and at `url/id`. */
  patch(url: string, fields: object): void;
  /** Leaves that record out of lists at `url`. */
  remove(url: string, id: string | number): void;
  /** Merges `fields` into each object with the fields of `where`, at any depth of any matching response. */
  merge(match: UrlMatch, where: object, fields: object): void;
  /** Shows what `change` returns, which must not edit `data`. Annotate `data` to give it a type. */
  update<Data = unknown>(match: UrlMatch, change: (data: Data, url: string) => Data): void;
}

/** What a write invalidates. */
export type Invalidates = string | RegExp | readonly (string | RegExp)[] | undefined;

/** Options of `$mutation`. */
export interface MutationOptions<Arg = unknown, Result = unknown> {
  /** Invalidated when the write ends, well or not. */
  invalidates?: Invalidates | ((arg: Arg) => Invalidates);
  /** Called at once, to show the write. What it names is invalidated too. */
  optimistic?(arg: Arg, show: Show): unknown;
  /** Called on success. Its updates replace the optimistic ones and go into the cache, with no refetch. */
  commit?(result: Result, show: Show, arg: Arg): unknown;
  /** Mutations with this name write one at a time, in call order. */
  queue?: string;
  /** The most writes of one key that run at once. Default 1. */
  concurrency?: number;
  /** Writes wait only for those with the same key. */
  key?(arg: Arg): unknown;
  /** A number of retries, or a policy. Default: none. */
  retry?: number | RetryPolicy;
}

/** A write, with its state for a template. */
export interface Mutate<Arg, Value> {
  /** Makes the write. The promise settles when it does. */
  (...args: undefined extends Arg ? [arg?: Arg] : [arg: Arg]): IPromise<Value>;
  /** The number of unsettled writes. */
  readonly pending: number;
  /** The last failure, until the next call. */
  readonly error: unknown;
  /** The result of the latest call, once that has succeeded. */
  readonly value: Value | undefined;
  /** Clears `value` and `error`. */
  reset(): void;
}

/** The `$mutation` service. */
export interface Mutation {
  /** Returns a function that makes a write. */
  <Arg, T>(
    task: (arg: Arg, context: TaskContext) => T,
    options?: MutationOptions<Arg, Resolved<T>>,
  ): Mutate<Arg, Resolved<T>>;
  /** How many mutations are running or waiting, in the whole app. */
  readonly pending: number;
}
