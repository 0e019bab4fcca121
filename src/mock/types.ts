/** The part of a Web Storage, such as `localStorage`, that is used. It must be synchronous. */
export interface MockStorage {
  /** The text under a key, or `null`. */
  getItem(key: string): string | null;
  /** Throws when the storage is full. */
  setItem(key: string, value: string): void;
  /** Called by `reset()`. */
  removeItem(key: string): void;
}

/** Options that `$mockCrud` and `$mockCrud.db` share. */
export interface MockServingOptions<Item> {
  /** Text that every path must end in, such as `'.json'`. */
  suffix?: string;
  /**
   * Returns the body of a list, for a server that sends more than an array. `total` counts the
   * matches before paging.
   *
   * @example
   * ```ts
   * $mockCrud('/orders', { envelope: (items, { total }) => ({ items, count: total }) });
   * ```
   */
  envelope?(records: Item[], list: { total: number }): unknown;
  /**
   * `localStorage` or `sessionStorage`, to keep the data across reloads. The stored data wins over
   * the data that you pass, until `reset()`.
   */
  storage?: MockStorage;
}

/** What an action is told of its request. */
export interface MockActionRequest {
  /** The parsed JSON as it was sent, or `{}` if the request has no body. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- As from JSON.parse, so that reading a field needs no cast.
  body: any;
  /** The query parameters, as text. A parameter that is repeated gives a list. */
  params: Record<string, string | string[]>;
}

/**
 * Serves a verb such as `POST /articles/:id/favorite`. It gets a copy of the record, and returns
 * the fields to change, if any.
 *
 * @example
 * ```ts
 * const rate: MockAction<Article> = (article, { body }) => ({ stars: body.stars });
 * ```
 */
export type MockAction<Item> = (record: Item, request: MockActionRequest) => object | void;

/** Options of `$mockCrud`. */
export interface MockCrudOptions<Item> extends MockServingOptions<Item> {
  /** The records to start with. They are copied as JSON, and never changed. */
  data?: readonly Item[];
  /** The field that holds a record's id, such as `'slug'`. Default `'id'`. */
  idKey?: string;
  /** Where single records live, such as `'/person'`. Default: the URL of the list. */
  itemUrl?: string;
  /**
   * Sees a record as it would be stored. If it returns anything truthy, the write is refused, with
   * that as the body and `invalidStatus` as the status.
   *
   * @example
   * ```ts
   * $mockCrud<Person>('/persons', { validate: ({ name }) => !name && { name: 'required' } });
   * ```
   */
  validate?(record: Item): unknown;
  /** The status of a write that `validate` refuses, such as 422. Default 400. */
  invalidStatus?: number;
  /** The body of a 404. Default: `{ error }`, with a message. */
  notFound?: unknown;
  /**
   * The name under which one record is sent and read: with `'article'`, as `{ article: record }`.
   * A write without it gets a 400, unless it is an action. For lists, use `envelope`.
   */
  wrap?: string;
  /**
   * Your app's names for query parameters. Each replaces the json-server name that is its key.
   *
   * @example
   * ```ts
   * $mockCrud('/articles', { params: { _start: 'offset', _limit: 'limit', q: 'search' } });
   * ```
   */
  params?: Readonly<Record<string, string>>;
  /**
   * Verbs below a record's URL, by method and name. What an action returns is merged into the
   * record, and the response is that of a PATCH.
   *
   * @example
   * ```ts
   * // Serves POST /articles/:id/favorite.
   * $mockCrud('/articles', { actions: { 'POST favorite': () => ({ favorited: true }) } });
   * ```
   */
  actions?: Readonly<Record<string, MockAction<Item>>>;
}

/** A collection that the mock backend serves. */
export interface MockCollection<Item> {
  /**
   * Returns a copy of the records as they are now.
   *
   * @example
   * ```ts
   * expect(persons.all()).toEqual([{ id: 1, name: 'Ada' }]);
   * ```
   */
  all(): Item[];
  /**
   * Goes back to the records, and the next id, that the collection started with.
   *
   * @example
   * ```ts
   * vm.startOver = () => persons.reset();
   * ```
   */
  reset(): void;
}

/** What a DELETE does about the records that point to the removed one. */
export type MockOnDelete = 'cascade' | 'restrict' | 'keep';

/** Options of `$mockCrud.db`. */
export interface MockDatabaseOptions extends MockServingOptions<Record<string, unknown>> {
  /** What comes before the name of each resource, such as `'/api'`. Default: the root. */
  baseUrl?: string;
  /**
   * What a DELETE does about the records that point to the removed one. The default, `'cascade'`,
   * removes them too. `'restrict'` responds with 409, and `'keep'` leaves them.
   */
  onDelete?: MockOnDelete;
}

/** A database that the mock backend serves. */
export interface MockDatabase<Data> {
  /**
   * Returns a copy of the data as it is now, without `$schema`.
   *
   * @example
   * ```ts
   * expect(blog.all().comments).toEqual([]);
   * ```
   */
  all(): Omit<Data, '$schema'>;
  /**
   * Goes back to the data, and the next ids, that the database started with.
   *
   * @example
   * ```ts
   * vm.startOver = () => blog.reset();
   * ```
   */
  reset(): void;
}

/** The `$mockCrud` service, which serves REST resources from memory on the mock backend. */
export interface MockCrud {
  /**
   * Serves one collection, with routes to list, read, create, change and delete its records. A
   * second call for one URL replaces the first.
   *
   * @param url - The URL of the list, without a query.
   * @example
   * ```ts
   * const persons = $mockCrud('/persons', { data: [{ id: 1, name: 'Ada' }] });
   * ```
   */
  <Item extends object = Record<string, unknown>>(
    url: string,
    options?: MockCrudOptions<Item>,
  ): MockCollection<Item>;
  /**
   * Serves a json-server `db.json`, with its relations and nested routes.
   *
   * @param data - Each array becomes a collection, and each object a single resource.
   * @example
   * ```ts
   * const blog = $mockCrud.db(
   *   { posts: [{ id: 1 }], comments: [{ id: 1, postId: 1 }] },
   *   { baseUrl: '/api' },
   * );
   * ```
   */
  db<Data extends object>(data: Data, options?: MockDatabaseOptions): MockDatabase<Data>;
}

/** The `$mockClock` service, which lets time pass in a spec. It needs ngMock. */
export interface MockClock {
  /**
   * Lets time pass. In the order of time, it runs digests, answers the requests at the mock backend,
   * fires `$timeout` and `$interval`, and ages what the library has cached. `Date` does not move.
   *
   * @param ms - How much time. With the default, 0, only what needs no wait happens.
   * @example
   * ```ts
   * $httpDelay.set(500);
   * vm.load();
   * $mockClock.advance(500);
   * expect(vm.persons).toEqual([{ id: 1, name: 'Ada' }]);
   * ```
   */
  advance(ms?: number): void;
}
