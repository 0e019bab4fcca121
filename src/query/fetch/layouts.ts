import type { CacheEntry } from '../../cache/cache-entry';
import type { Layout } from '../value/records';

export interface QueryLayout extends Layout {
  /** The response is one page of an infinite list. */
  readonly isPaged: boolean;
}

/** Where the records are in each cached response. A commit needs that, and only queries know it. */
export class Layouts {
  private ofClosedQueries = new WeakMap<CacheEntry, QueryLayout[]>();

  constructor(
    private defaultIdKey: string,
    private ofOpenQueries: (entry: CacheEntry) => QueryLayout[],
  ) {}

  /** The distinct layouts of the queries that show or showed a response, or else the default layout. */
  of(entry: CacheEntry): QueryLayout[] {
    const known = this.withRemembered(entry, this.ofOpenQueries(entry));
    return known.length ? known : [{ idKey: this.defaultIdKey, trackRows: false, isPaged: false }];
  }

  /** Keeps the layout of a query that is closing, for as long as its response exists. */
  remember(entry: CacheEntry, layout: QueryLayout): void {
    this.ofClosedQueries.set(entry, this.withRemembered(entry, [layout]));
  }

  private withRemembered(entry: CacheEntry, layouts: QueryLayout[]): QueryLayout[] {
    const distinct: QueryLayout[] = [];
    layouts.concat(this.ofClosedQueries.get(entry) ?? []).forEach(({ idKey, items, isPaged }) => {
      const same = distinct.filter((each) => each.idKey === idKey && each.items === items)[0];
      if (same) distinct.splice(distinct.indexOf(same), 1);
      // Cached records must not get the keys that `ng-repeat` has given to a view's rows.
      distinct.push({ idKey, items, trackRows: false, isPaged: isPaged || !!same?.isPaged });
    });
    return distinct;
  }
}
