interface Link {
  earlier: Link;
  later: Link;
}

interface Item extends Link {
  callback(): unknown;
  unlist(): void;
}

/**
 * Callbacks in order. Adding, removing and calling the oldest each take constant time, which a `Set`
 * cannot offer: to find its first value it skips all the holes that removals have left.
 */
export class List implements Link {
  // The items form a ring through the list itself, so neither end is a special case.
  earlier: Link = this;
  later: Link = this;
  size = 0;

  /** Returns a function that removes the callback. Calling that twice is harmless. */
  add(callback: () => unknown): () => void {
    const unlist = (): void => {
      if (item.later === item) return;
      item.earlier.later = item.later;
      item.later.earlier = item.earlier;
      item.earlier = item.later = item;
      this.size--;
    };
    const item: Item = { earlier: this.earlier, later: this, callback, unlist };
    this.earlier = item.earlier.later = item;
    this.size++;
    return unlist;
  }

  /** Removes the oldest callback, and calls it. */
  shift(): void {
    const item = this.later as Item;
    item.unlist();
    item.callback();
  }

  /** Shifts until none is left. A callback may change the list. */
  drain(): void {
    while (this.size) this.shift();
  }
}
