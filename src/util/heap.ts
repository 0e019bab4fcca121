/** An item knows its place, so that it can leave without a search. It is in one heap at most. */
export interface HeapItem {
  position: number;
}

/** The `position` of an item that is in no heap. */
export const NOWHERE = -1;

/** A binary heap. Adding an item and removing any item take logarithmic time. */
export class Heap<Item extends HeapItem> {
  private items: Item[] = [];

  constructor(private precedes: (one: Item, other: Item) => boolean) {}

  first(): Item | undefined {
    return this.items[0];
  }

  add(item: Item): void {
    this.settle(item, this.items.length);
  }

  /** Does nothing for an item that is in no heap. */
  remove(item: Item): void {
    if (item.position === NOWHERE) return;
    const last = this.items.pop()!;
    if (last !== item) this.settle(last, item.position);
    item.position = NOWHERE;
  }

  /** Puts `item` in the gap at `position`, after moving the gap up or down to where it belongs. */
  private settle(item: Item, position: number): void {
    const { items, precedes } = this;
    while (position > 0) {
      const parent = (position - 1) >> 1;
      if (!precedes(item, items[parent])) break;
      this.place(items[parent], position);
      position = parent;
    }
    for (let child = 2 * position + 1; child < items.length; child = 2 * position + 1) {
      if (child + 1 < items.length && precedes(items[child + 1], items[child])) child++;
      if (!precedes(items[child], item)) break;
      this.place(items[child], position);
      position = child;
    }
    this.place(item, position);
  }

  private place(item: Item, position: number): void {
    this.items[position] = item;
    item.position = position;
  }
}
