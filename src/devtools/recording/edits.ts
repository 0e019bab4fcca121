import type { Cache } from '../../cache/cache';
import type { CacheEntry } from '../../cache/cache-entry';
import { pathnameOf } from '../../util/url';
import { changedFields, type DataSnapshot, snapshotOf } from './data-snapshot';
import { shorten } from '../format';
import { segmentsOf, templateOf } from './segments';

const MOST_WATCHED = 100;
const MOST_PATHS = 100;
const MOST_FIELDS = 3;
const LONGEST_PATH = 2000;
const LONGEST_FIELD = 100;

/** The responses of one path that the app has changed. */
export interface Edit {
  readonly path: string;
  readonly method: string;
  count: number;
  readonly fields: string[];
}

interface Watched {
  readonly entry: CacheEntry;
  readonly snapshot: DataSnapshot;
  isCounted: boolean;
}

/** Notices when the app changes data that `$httpOnce` has cached, and so shares among its callers. */
export class Edits {
  private byPath = new Map<string, Edit>();
  /** By the key of its entry. The oldest comes first. */
  private watched = new Map<string, Watched>();

  constructor(private cache: Cache) {
    const releaseDropped = (): void => this.releaseDropped();
    cache.listen({
      cached: (entry) => this.watch(entry),
      edited: (entry) => this.watch(entry),
      invalidated: releaseDropped,
      cleared: releaseDropped,
    });
    this.watchAll();
  }

  get isWatching(): boolean {
    return this.watched.size > 0;
  }

  /** An edit has no event, so this compares all that is watched. */
  find(): Edit[] {
    this.watched.forEach((watched) => this.compare(watched));
    return Array.from(this.byPath.values());
  }

  clear(): void {
    this.watched.clear();
    this.byPath.clear();
    this.watchAll();
  }

  private watchAll(): void {
    const entries: CacheEntry[] = [];
    this.cache.forEach((entry) => entry.requestKey.isShared || entries.push(entry));
    entries.slice(-MOST_WATCHED).forEach((entry) => this.watch(entry));
  }

  private watch(entry: CacheEntry): void {
    const { watched } = this;
    this.release(entry.key);
    if (watched.size >= MOST_WATCHED) this.release(watched.keys().next().value!);
    watched.set(entry.key, { entry, snapshot: snapshotOf(entry.response.data), isCounted: false });
  }

  private release(key: string): void {
    const watched = this.watched.get(key);
    if (watched) this.compare(watched);
    this.watched.delete(key);
  }

  private releaseDropped(): void {
    const dropped = new Set(this.watched.keys());
    this.cache.forEach(({ key }) => dropped.delete(key));
    dropped.forEach((key) => this.release(key));
  }

  private compare(watched: Watched): void {
    const fields = changedFields(watched.snapshot);
    const edit = fields.length > 0 ? this.editFor(watched.entry) : undefined;
    if (!edit) return;
    if (!watched.isCounted) edit.count++;
    watched.isCounted = true;
    for (const field of fields.map((each) => shorten(each, LONGEST_FIELD)))
      if (edit.fields.length < MOST_FIELDS && !edit.fields.includes(field)) edit.fields.push(field);
  }

  private editFor({ requestKey, response }: CacheEntry): Edit | undefined {
    const { byPath } = this;
    const segments = segmentsOf(shorten(pathnameOf(requestKey.address), LONGEST_PATH));
    const path = templateOf(segments, ':id') || '/';
    if (!byPath.has(path) && byPath.size < MOST_PATHS)
      byPath.set(path, { path, method: response.config?.method ?? 'GET', count: 0, fields: [] });
    return byPath.get(path);
  }
}
