/** What a store with a ttl and a capacity should hold, in the plainest terms. */
export class StoreModel {
  /** The least recently used comes first. An entry in flight has no `at`. */
  entries = [];

  constructor(capacity) {
    this.capacity = capacity;
  }

  get answers() {
    return this.entries.filter(({ at }) => at);
  }

  use(key, ttl) {
    const entry = this.entries.find((each) => each.key === key);
    if (!entry || (entry.at && Date.now() - entry.at >= ttl)) return undefined;
    return this.add(entry);
  }

  add(entry) {
    this.forget(({ key }) => key === entry.key);
    this.entries.push(entry);
    return entry;
  }

  keep(entry, value) {
    entry.value = value;
    if (!this.entries.includes(entry)) return;
    entry.at = Date.now();
    this.add(entry);
    if (this.answers.length > this.capacity) this.drop(this.answers[0]);
  }

  drop(entry) {
    this.forget((each) => each === entry);
  }

  forget(matches) {
    this.entries = this.entries.filter((entry) => !matches(entry));
  }
}
