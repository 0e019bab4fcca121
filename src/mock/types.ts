/** Options of `$mockCrud`. */
export interface MockCrudOptions<Item> {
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

/** The `$mockCrud` service, which serves a REST collection from memory on the mock backend. */
export type MockCrud = <Item extends object = Record<string, unknown>>(
  url: string,
  options?: MockCrudOptions<Item>,
) => MockCollection<Item>;
