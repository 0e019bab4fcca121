import type { Clock } from '../util/clock';
import { setOf } from '../util/sets';
import { isString } from '../util/values';
import type { StorageAdapter } from './storage-adapter';
import { asStale, type Entry, type Head, readEntry } from './entry';
import { isKeyOf } from './keys';
import { StorageIndex, sizeOf } from './storage-index';
import type { Settings } from './options';

/** Which entries are to go. It is also asked about those that cannot be read. */
export type Sweep = (head: Head | undefined, key: string, text: string) => unknown;

export const EVERYTHING: Sweep = () => true;

/** What other tabs have persisted is counted each time this share of `maxSize` has been written. */
const RECOUNT_SHARE = 0.1;

/** One look through the storage. */
interface Scan {
  /** Whether to read known keys again, since another tab may have rewritten them. */
  isFull: boolean;
  /** Until it ends, these apply to all that is read. */
  sweeps: Sweep[];
  callbacks: (() => void)[];
  /** What this page changes meanwhile is newer than what the scan reads. */
  changed: Set<string>;
}

function newScan(): Scan {
  return { isFull: false, sweeps: [], callbacks: [], changed: new Set() };
}

/** The entries of one `name`, within their limits, in a storage that other tabs write to as well. */
export class PersistedStore {
  private index = new StorageIndex();
  private scan: Scan | undefined;
  private nextScan = newScan();
  private writtenSinceCount = 0;
  private isOpen = false;
  private hasSwept = false;
  /** The keys that a sweep has removed, and whose old value another tab can still read. */
  private sweptKeys = new Set<string>();

  constructor(
    private adapter: StorageAdapter,
    private settings: Settings,
    private clock: Clock,
    /** Hears that an asynchronous storage no longer has an entry that a sweep removed. */
    onSwept: (key: string) => void,
  ) {
    adapter.onRemoved = (key) => this.sweptKeys.delete(key) && onSwept(key);
  }

  /** With `spared`, all other entries are removed. */
  open(spared: unknown[] | undefined, done: () => void): void {
    if (spared) this.nextScan.sweeps.push((_head, key) => spared.indexOf(key) < 0);
    this.requestScan(() => {
      this.isOpen = true;
      done();
    });
  }

  /** While something is still to be removed, the keys that are known not to be among it. */
  sparedKeys(): string[] | undefined {
    const { adapter } = this;
    if (!adapter.isRemoving && this.openSweeps().length === 0) return undefined;
    return this.index
      .keys()
      .filter((key) => !adapter.isBehind(key) && !this.index.get(key)!.isSuspect);
  }

  get(key: string): Entry | undefined {
    const { adapter } = this;
    if (adapter.isSync && !adapter.isBehind(key))
      adapter.read(key, (text) => this.learn(key, text));
    const entry = this.index.get(key);
    if (!this.isObsolete(entry?.head)) return entry?.isSuspect ? undefined : entry;
    this.remove(key);
    return undefined;
  }

  put(key: string, entry: Entry): void {
    this.scan?.changed.add(key);
    this.index.set(key, entry);
    this.adapter.write(key, entry.text, (isDone) => {
      // The response that it was to replace is out of date.
      if (!isDone) return this.remove(key);
      this.writtenSinceCount += sizeOf(key, entry);
      if (this.writtenSinceCount < this.settings.maxSize * RECOUNT_SHARE) return this.trim();
      this.writtenSinceCount = 0;
      this.nextScan.isFull = true;
      this.requestScan();
    });
  }

  markStale(matches: (head: Head, text: string) => unknown): void {
    this.index.keys().forEach((key) => {
      const head = this.index.get(key)?.head;
      const entry =
        head && !head.outdated && matches(head, this.index.get(key)!.text)
          ? this.get(key)
          : undefined;
      if (entry?.head) this.put(key, asStale(entry.text, entry.head));
    });
  }

  remove(key: string): void {
    this.scan?.changed.add(key);
    this.index.delete(key);
    this.adapter.remove(key);
  }

  /** Removes what is known at once, and what other tabs have persisted before it calls `done`. */
  sweep(sweep: Sweep, done?: () => void, readsData = false): void {
    const { index } = this;
    this.hasSwept = true;
    this.adapter.catchUp();
    index
      .keys()
      .forEach(
        (key) => sweep(index.get(key)!.head, key, index.get(key)!.text) && this.removeSwept(key),
      );
    this.nextScan.sweeps.push(sweep);
    this.nextScan.isFull ||= readsData;
    this.requestScan(done);
  }

  /** Another tab has swept this key. Returns the head of the entry, if this page had read and trusted it. */
  forget(key: string): Head | undefined {
    const known = this.index.get(key);
    // A read that is still in flight may have found the old value.
    this.scan?.changed.add(key);
    if (!known?.wasRead || known.isSuspect) return undefined;
    this.index.delete(key);
    return known.head;
  }

  private removeSwept(key: string): void {
    if (!this.adapter.isSync) this.sweptKeys.add(key);
    this.remove(key);
  }

  private isObsolete(head: Head | undefined): boolean {
    const { maxAge, version } = this.settings;
    return (
      !!head && (head.version !== String(version) || this.clock.ageOf(head.arrivedAt) > maxAge)
    );
  }

  private openSweeps(): Sweep[] {
    return this.nextScan.sweeps.concat(this.scan?.sweeps ?? []);
  }

  private isSwept(head: Head | undefined, key: string, text = ''): boolean {
    return this.openSweeps().some((sweep) => sweep(head, key, text));
  }

  /** Takes note of what the storage has under a key. */
  private learn(key: string, value: unknown): void {
    if (value == null) return this.index.delete(key);
    const text = isString(value) ? value : '';
    if (text === this.index.get(key)?.text) return;
    const entry = readEntry(text);
    if (this.isSwept(entry.head, key, text)) this.removeSwept(key);
    else if (this.isObsolete(entry.head)) this.remove(key);
    else this.index.set(key, { ...entry, wasRead: true, isSuspect: this.isOpen && this.hasSwept });
  }

  private trim(): void {
    const { index } = this;
    for (let key; (key = index.oldestKey()); this.remove(key)) {
      if (index.size <= this.settings.maxSize && !this.isObsolete(index.get(key)!.head)) return;
    }
  }

  /** Scans run one at a time, so that a slow read cannot bring back what a later scan removed. */
  private requestScan(done?: () => void): void {
    if (done) this.nextScan.callbacks.push(done);
    if (this.scan) return;
    const scan = (this.scan = this.nextScan);
    this.nextScan = newScan();
    this.adapter.list(
      (keys) => this.readAll(scan, keys),
      () => this.endScan(scan, false),
    );
  }

  private readAll(scan: Scan, allKeys: string[]): void {
    const { adapter, index } = this;
    const keys = allKeys.filter((key) => isString(key) && isKeyOf(this.settings.name, key));
    const isCurrent = (key: string): boolean => !scan.changed.has(key) && !adapter.isBehind(key);
    const listed = setOf(keys);
    index.keys().forEach((key) => listed.has(key) || !isCurrent(key) || index.delete(key));

    let waiting = 1;
    let isWhole = true;
    const countDown = (): unknown => --waiting === 0 && this.endScan(scan, isWhole);
    keys.filter(isCurrent).forEach((key) => {
      const known = index.get(key);
      if (!known && this.isSwept(undefined, key)) return this.removeSwept(key);
      // A storage key stands for one URL, unless it came from the `key` option.
      if (!scan.isFull && known?.head && known.head.name === undefined) return;
      waiting++;
      adapter.read(
        key,
        (value) => {
          if (isCurrent(key)) this.learn(key, value);
          countDown();
        },
        () => {
          isWhole = false;
          countDown();
        },
      );
    });
    countDown();
  }

  private endScan(scan: Scan, isWhole: boolean): void {
    const { nextScan } = this;
    const isFollowed = nextScan.isFull || nextScan.sweeps.length > 0;
    this.scan = undefined;
    // What was not seen may be what was to go, so none of it may be used if it turns up.
    if (!isWhole && scan.sweeps.length > 0) nextScan.sweeps = [EVERYTHING];
    this.index.sort(this.clock);
    this.trim();
    if (isFollowed) this.requestScan();
    scan.callbacks.forEach((callback) => callback());
  }
}
