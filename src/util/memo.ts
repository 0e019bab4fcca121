/** The place that one sequence of values leads to, where a result for that sequence can be kept. */
export class Trail<Result> {
  result: Result | undefined = undefined;
  // Most trails go on as they did last time, and one comparison is cheaper than a lookup.
  private lastStep: unknown = this;
  private lastTrail: Trail<Result> = this;
  private branches: Map<unknown, Trail<Result>> | undefined = undefined;

  constructor(private memo: Memo<Result>) {}

  follow(step: unknown): Trail<Result> {
    return step === this.lastStep ? this.lastTrail : this.branch(step);
  }

  private branch(step: unknown): Trail<Result> {
    let trail = this.branches?.get(step);
    if (!trail) {
      trail = new Trail(this.memo);
      this.memo.size++;
      if (this.lastTrail !== this) {
        this.branches ??= new Map();
        this.branches.set(this.lastStep, this.lastTrail);
        this.branches.set(step, trail);
      }
    }
    this.lastStep = step;
    return (this.lastTrail = trail);
  }
}

/** Remembers results by sequences of values, without building a key. It starts afresh when full. */
export class Memo<Result> {
  size = 0;
  private root = new Trail(this);

  constructor(private capacity: number) {}

  start(): Trail<Result> {
    if (this.size > this.capacity) this.clear();
    return this.root;
  }

  clear(): void {
    this.root = new Trail(this);
    this.size = 0;
  }
}
