import type { Clock } from './clock';

/** What the store needs of an entry. The rest of it is its user's. */
export interface Entry {
  readonly key: string;
  /** An entry in flight has none. */
  arrivedAt?: number;
  /** What the entry adds to `totalSize`. */
  readonly size?: number;
}

/** An entry's place in the order of use. One in flight is in a ring of its own. */
class Slot<E> {
  earlier: Slot<E> = this;
  later: Slot<E> = this;
  group: Group<E> | undefined = undefined;

  constructor(readonly entry: E) {}

  unlist(): void {
    this.earlier.later = this.later;
    this.later.earlier = this.earlier;
    this.earlier = this.later = this;
  }

  moveBefore(next: Slot<E>): void {
    this.unlist();
    this.earlier = next.earlier;
    this.later = next;
    next.earlier = this.earlier.later = this;
  }
}

/** The settled entries that count towards one capacity. */
interface Group<E> {
  size: number;
  /** Closes the ring: the least recently used comes after it, the most before it. */
  end: Slot<E>;
}

export const DEFAULT_CAPACITY = 1000;

/**
 * Results shared by key, in flight or settled. `keep` and `drop` act only on an entry that is
 * still the current one for its key, so the outcome of an old request never touches a newer one.
 */
export class Store<E extends Entry> {
  /** The sum of the sizes of all entries. */
  totalSize = 0;
  private slots = new Map<string, Slot<E>>();
  private groups = new Map<string, Group<E>>();

  constructor(
    private clock: Clock,
    private capacity = DEFAULT_CAPACITY,
  ) {}

  /** How many settled entries a group holds. */
  sizeOf(group: string): number {
    return this.groups.get(group)?.size ?? 0;
  }

  /** The entry for `key`, if it is in flight or younger than `ttl`. */
  peek(key: string, ttl = Infinity): E | undefined {
    const slot = this.slots.get(key);
    return slot && this.clock.isFresh(slot.entry, ttl) ? slot.entry : undefined;
  }

  /** As `peek`, and counts as a use. */
  get(key: string, ttl = Infinity): E | undefined {
    const slot = this.slots.get(key);
    if (!slot || !this.clock.isFresh(slot.entry, ttl)) return undefined;
    if (slot.group && slot.later !== slot.group.end) slot.moveBefore(slot.group.end);
    return slot.entry;
  }

  /** Makes an entry, in flight, the current one for its key. */
  add(entry: E): E {
    this.drop(this.peek(entry.key));
    this.slots.set(entry.key, new Slot(entry));
    this.totalSize += entry.size ?? 0;
    return entry;
  }

  /** Settles an entry in flight. Beyond the capacity, the least recently used of its group goes. */
  keep(entry: E, groupName = ''): void {
    const slot = this.slots.get(entry.key);
    if (slot?.entry !== entry) return;
    entry.arrivedAt ??= this.clock.now();
    let group = this.groups.get(groupName);
    if (!group)
      this.groups.set(groupName, (group = { size: 0, end: new Slot<E>(undefined as never) }));
    slot.group = group;
    slot.moveBefore(group.end);
    if (++group.size > this.capacity) this.drop(group.end.later.entry);
  }

  /** Returns whether the entry was still the current one. */
  drop(entry: E | undefined): boolean {
    const slot = entry && this.slots.get(entry.key);
    if (!slot || slot.entry !== entry) return false;
    if (slot.group) slot.group.size--;
    slot.unlist();
    this.totalSize -= entry.size ?? 0;
    return this.slots.delete(entry.key);
  }

  /** Drops entries of a group, the least recently used first, until `totalSize` is within `maxSize`. */
  shrinkTo(maxSize: number, groupName: string, spared: E): void {
    const end = this.groups.get(groupName)?.end;
    for (let slot = end?.later; slot !== end && this.totalSize > maxSize;) {
      const { entry, later } = slot!;
      if (entry.size && entry !== spared) this.drop(entry);
      slot = later;
    }
  }

  dropWhere(matches: (entry: E) => unknown): void {
    this.forEach((entry) => matches(entry) && this.drop(entry));
  }

  clear(): void {
    this.dropWhere(() => true);
  }

  forEach(visit: (entry: E) => unknown): void {
    this.slots.forEach((slot) => visit(slot.entry));
  }
}
