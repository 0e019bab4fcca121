import type { Route } from './routes';

/** In looks at one request. It comes to about 30 ms. */
const LOOKS_AT_A_TIME = 3000;

/** To replay a request through all rules costs as much as so many looks. */
export const REPLAY_LOOKS = 5;

/** Limits the work of one task, so that a full recording does not block the page. */
export class Budget {
  private left = LOOKS_AT_A_TIME;

  spendOn({ samples }: Route, looks = 1): void {
    this.left -= samples.length * looks;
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
