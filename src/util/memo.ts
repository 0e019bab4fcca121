/** The place that one sequence of values leads to, where a result for that sequence can be kept. */
export class MemoNode<Result> {
  result: Result | undefined = undefined;
  // Most paths go on as they did last time, and one comparison is cheaper than a lookup.
  private lastStep: unknown = this;
  private lastNode: MemoNode<Result> = this;
  private branches: Map<unknown, MemoNode<Result>> | undefined = undefined;

  constructor(private memo: Memo<Result>) {}

  follow(step: unknown): MemoNode<Result> {
    return step === this.lastStep ? this.lastNode : this.branch(step);
  }

  private branch(step: unknown): MemoNode<Result> {
    let node = this.branches?.get(step);
    if (!node) {
      node = new MemoNode(this.memo);
      this.memo.nodeCount++;
      if (this.lastNode !== this) {
        this.branches ??= new Map();
        this.branches.set(this.lastStep, this.lastNode);
        this.branches.set(step, node);
      }
    }
    this.lastStep = step;
    return (this.lastNode = node);
  }
}

const NODES_PER_RESULT = 12;

/** Remembers results by sequences of values, without building a key. It starts afresh when full. */
export class Memo<Result> {
  nodeCount = 0;
  private resultCount = 0;
  private root = new MemoNode(this);

  constructor(private capacity: number) {}

  start(): MemoNode<Result> {
    if (this.resultCount > this.capacity || this.nodeCount > this.capacity * NODES_PER_RESULT)
      this.clear();
    return this.root;
  }

  keep(node: MemoNode<Result>, result: Result): Result {
    this.resultCount++;
    return (node.result = result);
  }

  clear(): void {
    this.root = new MemoNode(this);
    this.nodeCount = this.resultCount = 0;
  }
}
