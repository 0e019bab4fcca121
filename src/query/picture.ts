import type { Answer } from '../http-once/flight';
import { badArgument, describe } from '../util/args';
import type { Feed } from './feed';
import type { Hub } from './hub';
import type { Settings } from './options';
import { distinct, listIn, withList } from './records';

/** The value of a live query, derived as `select(changes applied to the answer)`. */
export class Picture {
  value: unknown = undefined;
  /** The data of `pages`, made of the objects that were there before wherever it can be. */
  private data: unknown = undefined;
  private pages: Answer[] | undefined = undefined;

  constructor(
    private hub: Hub,
    private settings: Settings,
  ) {}

  erase(): void {
    this.value = this.data = this.pages = undefined;
  }

  /** Throws what `select` throws. The value stays then. */
  draw(feed: Feed): void {
    const { hub, settings } = this;
    const { call, pages } = feed;
    const { idKey } = settings;
    const wasUnchanged = this.value === this.data;
    if (pages !== this.pages) {
      const data = settings.next ? this.join(pages) : pages[0].response.data;
      this.data = hub.reuse(this.data, call.copy ? hub.cache.kit.deepCopy(data) : data, idKey);
      this.pages = pages;
    }

    let value = this.data;
    for (const change of feed.changes) {
      try {
        value = change.apply(value, feed.identity, settings);
      } catch (error) {
        if (!change.hasThrown) hub.runtime.reportSoon(error);
        change.hasThrown = true;
      }
    }
    if (settings.next) value = distinct(this.itemsOf(value), idKey);
    if (call.select) value = call.select(value);
    this.value = wasUnchanged && value === this.data ? value : hub.reuse(this.value, value, idKey);
  }

  /** All pages in the shape of the last, so that a change meets what it would in any other query. */
  private join(pages: Answer[]): unknown {
    const data = pages.map(({ response }) => response.data);
    const items = ([] as unknown[]).concat(...data.map((page) => this.itemsOf(page)));
    return withList(
      this.hub.cache.kit,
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
