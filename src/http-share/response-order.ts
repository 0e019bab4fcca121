/** A request's place in the order. */
export interface Turn {
  /** A lower one is delivered first. */
  readonly rank: number;
  /** Whether it has an outcome, delivered or not. */
  readonly hasOutcome: boolean;
  /** Hands over that outcome. A second call does nothing. */
  deliver(): void;
}

/** Delivers the outcomes of one rule in the order of their requests. */
export class ResponseOrder {
  private turns: Turn[] = [];

  add(turn: Turn): void {
    const { turns } = this;
    let index = turns.length;
    while (index > 0 && turns[index - 1].rank > turn.rank) index--;
    turns.splice(index, 0, turn);
  }

  /** Call it when `turn` has its outcome. */
  advance(turn?: Turn): void {
    const { turns } = this;
    try {
      // One that was overtaken has no place any more.
      if (turn && turns.indexOf(turn) < 0) turn.deliver();
      while (turns[0]?.hasOutcome) turns.shift()!.deliver();
    } finally {
      // A throw in one caller's digest must not leave the others waiting.
      if (turns[0]?.hasOutcome) this.advance();
    }
  }

  /** Lets `turn` go ahead, after the outcomes that wait in front of it. */
  release(turn: Turn): void {
    this.turns
      .slice(0, this.turns.indexOf(turn) + 1)
      .forEach((each) => each.hasOutcome && each.deliver());
  }

  /** The same, and nothing waits any longer for the requests in front of it, which may have hung. */
  overtake(turn: Turn): void {
    const passed = this.turns.splice(0, this.turns.indexOf(turn) + 1);
    this.turns.unshift(...passed.filter(({ hasOutcome }) => hasOutcome));
    this.advance();
  }
}
