import { List } from '../util/list';

/** Keeps the requests of one rule at the backend within its `concurrency`. The rest wait in order. */
export class ConcurrencyLimit {
  private waiting = new List();
  private isStarting = false;

  constructor(private freePlaces: number) {}

  /** Takes a place, if one is free and nobody waits for it. */
  tryEnter(): boolean {
    if (this.freePlaces === 0 || this.waiting.size > 0) return false;
    this.freePlaces--;
    return true;
  }

  /** Calls `start` once it has a place. Returns a function that stops the wait. */
  wait(start: () => void): () => void {
    return this.waiting.add(start);
  }

  /** Gives back a place. */
  leave(): void {
    this.freePlaces++;
    // A backend that responds within the call would otherwise recurse once for each waiting request.
    if (this.isStarting) return;
    this.isStarting = true;
    while (this.freePlaces > 0 && this.waiting.size > 0) {
      this.freePlaces--;
      this.waiting.shift();
    }
    this.isStarting = false;
  }
}
