import type { Route } from './routes';

/** Each request is looked at three times, so this is the work for 600 requests. */
const LOOKS_AT_A_TIME = 1800;

/** Limits the work of one task, so that a full recording does not block the page. */
export class Budget {
  private left = LOOKS_AT_A_TIME;

  spendOn({ samples }: Route): void {
    this.left -= samples.length;
  }

  /** Returns nothing if the budget runs out. `fn` must remember its results, so that the next try gets further. */
  map<Item, Result>(
    items: Item[],
    fn: (item: Item, index: number) => Result,
  ): Result[] | undefined {
    const results: Result[] = [];
    for (const item of items) {
      if (this.left <= 0) return undefined;
      results.push(fn(item, results.length));
    }
    return results;
  }
}
