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
  /** Required at the end of every path, such as `'.json'`. */
  suffix?: string;
  /** Shapes the body of a list. `total` counts the matches before paging. */
  envelope?(records: Item[], list: { total: number }): unknown;
  /** Keeps the data across reloads and shares it between tabs. It wins over `data` until `reset()`. */
  storage?: MockStorage;
}

/** Options of `$mockCrud`. */
export interface MockCrudOptions<Item> extends MockServingOptions<Item> {
  /** The records to start with. They are copied as JSON, and never changed. */
  data?: readonly Item[];
  /** The field that holds a record's id. Default `'id'`. */
  idKey?: string;
  /** Where single records live. Default: the URL of the list. */
  itemUrl?: string;
  /** Sees a record as it would be stored. Anything truthy that it returns is the body of a 400. */
  validate?(record: Item): unknown;
  /** The body of a 404. */
  notFound?: unknown;
}

/** A collection that the mock backend serves. */
export interface MockCollection<Item> {
  /** A copy of the records as they are now. */
  all(): Item[];
  /** Goes back to the records, and the next id, that it started with. */
  reset(): void;
}

/** What a DELETE does about the records that point to the removed one. */
export type MockOnDelete = 'cascade' | 'restrict' | 'keep';

/** Options of `$mockCrud.db`. */
export interface MockDatabaseOptions extends MockServingOptions<Record<string, unknown>> {
  /** What comes before the name of each resource, such as `'/api'`. Default: the root. */
  baseUrl?: string;
  /** Default `'cascade'`, which removes all descendants. `'restrict'` responds with 409. */
  onDelete?: MockOnDelete;
}

/** A database that the mock backend serves. */
export interface MockDatabase<Data> {
  /** A copy of the data as it is now, without `$schema`. */
  all(): Omit<Data, '$schema'>;
  /** Goes back to the data, and the next ids, that it started with. */
  reset(): void;
}

/** The `$mockCrud` service, which serves REST resources from memory on the mock backend. */
export interface MockCrud {
  /** Serves one collection. A second call for one URL replaces the first. */
  <Item extends object = Record<string, unknown>>(
    url: string,
    options?: MockCrudOptions<Item>,
  ): MockCollection<Item>;
  /** Serves a json-server `db.json`: each array a collection, each object a single resource. */
  db<Data extends object>(data: Data, options?: MockDatabaseOptions): MockDatabase<Data>;
}
