import type { CacheEntry } from '../../cache/cache-entry';
import type { Layout } from './records';

export interface QueryLayout extends Layout {
  readonly isPaged: boolean;
}

/** Where the records of a cached response are, which only its live queries know. */
export class Layouts {
  private remembered = new WeakMap<CacheEntry, QueryLayout[]>();

  constructor(
    private defaultIdKey: string,
    private ofLiveQueries: (entry: CacheEntry) => QueryLayout[],
  ) {}

  /** At least one, and none twice. */
  of(entry: CacheEntry): QueryLayout[] {
    const known = this.withRemembered(entry, this.ofLiveQueries(entry));
    return known.length ? known : [{ idKey: this.defaultIdKey, trackRows: false, isPaged: false }];
  }

  /** For when the query has gone. */
  remember(entry: CacheEntry, layout: QueryLayout): void {
    this.remembered.set(entry, this.withRemembered(entry, [layout]));
  }

  private withRemembered(entry: CacheEntry, layouts: QueryLayout[]): QueryLayout[] {
    const distinct: QueryLayout[] = [];
    for (const { idKey, items, isPaged } of layouts.concat(this.remembered.get(entry) ?? [])) {
      const same = distinct.filter((each) => each.idKey === idKey && each.items === items)[0];
      if (same) distinct.splice(distinct.indexOf(same), 1);
      // The keys of rows are no part of the cache.
      distinct.push({ idKey, items, trackRows: false, isPaged: isPaged || !!same?.isPaged });
    }
    return distinct;
  }
}
