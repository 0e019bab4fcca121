import type { CacheEntry } from '../http-once/cache-entry';
import { badArgument, describe } from '../util/args';
import type { QueryState } from './state';
import type { QueryClient } from './client';
import type { Settings } from './options';
import { distinct, listIn, withList } from './records';

/** The value of a live query, derived as `select(changes applied to the response)`. */
export class DerivedValue {
  value: unknown = undefined;
  /** The data of `pages`, made of the objects that were there before wherever it can be. */
  private data: unknown = undefined;
  private pages: CacheEntry[] | undefined = undefined;

  constructor(
    private client: QueryClient,
    private settings: Settings,
  ) {}

  erase(): void {
    this.value = this.data = this.pages = undefined;
  }

  /** Throws what `select` throws. The value stays then. */
  derive(state: QueryState): void {
    const { client, settings } = this;
    const { call, pages } = state;
    const { idKey } = settings;
    const wasUnchanged = this.value === this.data;
    if (pages !== this.pages) {
      const data = settings.next ? this.join(pages) : pages[0].response.data;
      this.data = client.structuralShare(
        this.data,
        call.copy ? client.utils.deepCopy(data) : data,
        idKey,
      );
      this.pages = pages;
    }

    let value = this.data;
    for (const change of state.changes) {
      try {
        value = change.apply(value, state.requestKey, settings);
      } catch (error) {
        if (!change.hasThrown) client.runtime.reportSoon(error);
        change.hasThrown = true;
      }
    }
    if (settings.next) value = distinct(this.itemsOf(value), idKey);
    if (call.select) value = call.select(value);
    this.value =
      wasUnchanged && value === this.data
        ? value
        : client.structuralShare(this.value, value, idKey);
  }

  /** All pages in the shape of the last, so that a change meets what it would in any other query. */
  private join(pages: CacheEntry[]): unknown {
    const data = pages.map(({ response }) => response.data);
    const items = ([] as unknown[]).concat(...data.map((page) => this.itemsOf(page)));
    return withList(
      this.client.utils,
      data.pop(),
      distinct(items, this.settings.idKey),
      this.settings,
    );
  }

  private itemsOf(page: unknown): unknown[] {
    return (
      listIn(page, this.settings) ??
      badArgument(
        '$query.pages',
        `a page must be an array, or have one in items, got ${describe(page)}`,
      )
    );
  }
}
