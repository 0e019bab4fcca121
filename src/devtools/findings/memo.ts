/** Keeps one result for each object, so that only the paths with new requests are judged again. */
export class Memo<Owner extends object, Value> {
  private entries = new WeakMap<Owner, { inputs: unknown[]; value: Value }>();

  /** Computes again if any of `inputs` is not identical to last time's. */
  get(owner: Owner, inputs: unknown[], compute: () => Value): Value {
    let entry = this.entries.get(owner);
    const isCurrent =
      entry?.inputs.length === inputs.length &&
      entry.inputs.every((input, index) => input === inputs[index]);
    if (!isCurrent) this.entries.set(owner, (entry = { inputs, value: compute() }));
    return entry!.value;
  }
}
