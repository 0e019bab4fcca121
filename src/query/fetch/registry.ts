import type { CacheEntry } from '../../cache/cache-entry';
import type { AppliedInvalidation } from '../../cache/invalidation';
import type { RequestKey } from '../../cache/request-key';
import type { Call } from '../../http-once/call';
import { keysOf } from '../../util/sets';
import type { Overlay } from '../updates/overlay';
import type { Write } from '../updates/writes';
import { haveSameItems } from '../value/records';
import type { QueryLayout } from './layouts';
import { MultiMap } from './multi-map';
import type { Revisit } from './page-events';
import type { QueryState } from './state';

/** A query, as the rest of the entry sees it: what it shows, and the events that it takes. */
export interface RegisteredQuery {
  readonly call: Call;
  readonly requestKey: RequestKey;
  readonly state: QueryState;
  readonly overlay: Overlay;
  readonly layout: QueryLayout;
  /** A response to one of the query's URLs has entered the cache, whoever fetched or `put` it. */
  onCached(entry: CacheEntry, isPut: boolean): void;
  /** An asynchronous storage has been read, so the cache may now have a persisted response. */
  onRestorable(): void;
  /** The server has answered this request with a 403, 404 or 410. */
  onRefused(requestKey: RequestKey): void;
  onInvalidated(applied: AppliedInvalidation): void;
  /** The user has come back to the page, or the browser is online again. */
  onRevisit(event: Revisit): void;
  onWriteBegun(write: Write): void;
  onWriteEnded(write: Write, hasSucceeded: boolean): void;
  /** The write has deleted the record that the query requests, so a refetch could only get a 404. */
  onRecordDeleted(write: Write): void;
  /** The user has changed, or `clear()` was called. The query forgets its data, and fetches nothing. */
  onCleared(): void;
  /** Follows `onCleared` when there is a new user, for whom the query starts again. */
  onNewUser(): void;
}

/** Leaves out the headers, since a default header may change while a query is open. */
function indexKeyOf({ name, url }: RequestKey): string {
  return name ?? url;
}

/** The open queries, and an index by URL, so that a response visits only the queries that it may be for. */
export class QueryRegistry {
  /** Each query, with the keys under which the index has it. */
  private queries = new Map<RegisteredQuery, string[]>();
  private queriesByKey = new MultiMap<string, RegisteredQuery>();

  /** Adds a query under its own request and the requests of its responses. Call it again when those change. */
  set(query: RegisteredQuery): void {
    const ownKey = indexKeyOf(query.requestKey);
    const keys = query.state.responses
      .map(({ requestKey }) => indexKeyOf(requestKey))
      .filter((key) => key !== ownKey)
      .concat(ownKey);
    if (haveSameItems(keys, this.queries.get(query) ?? [])) return;
    this.removeFromIndex(query);
    this.queries.set(query, keys);
    keys.forEach((key) => this.queriesByKey.add(key, query));
  }

  delete(query: RegisteredQuery): void {
    this.removeFromIndex(query);
    this.queries.delete(query);
  }

  /** The queries that a response to this request may be for. */
  of(requestKey: RequestKey): readonly RegisteredQuery[] {
    return this.queriesByKey.get(indexKeyOf(requestKey));
  }

  /** A visit may run the app's code. Queries that this code opens or stops are not visited. */
  forEach(visit: (query: RegisteredQuery) => unknown): void {
    for (const query of keysOf(this.queries)) if (this.queries.has(query)) visit(query);
  }

  private removeFromIndex(query: RegisteredQuery): void {
    this.queries.get(query)?.forEach((key) => this.queriesByKey.delete(key, query));
  }
}
