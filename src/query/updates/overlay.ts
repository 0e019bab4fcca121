import type { CacheEntry } from '../../cache/cache-entry';
import type { RequestKey } from '../../cache/request-key';
import type { Runtime } from '../../work/runtime';
import { type Edit, touchesAny } from './edits';
import { haveSameItems, type Layout } from '../value/records';
import type { Update } from './show';
import { PENDING, type Write } from './writes';

export interface OverlayEdit extends Edit {
  readonly update: Update;
  readonly write: Write;
}

/** What one write means for some responses. */
interface Verdict {
  /** They lack it, so it is shown on top of them until a refetch. */
  readonly isLacking: boolean;
  /** Its commit is in them. */
  readonly isCommitted?: boolean;
  /** If it is not lacking, these are shown only on top of an earlier write's updates. */
  readonly edits: OverlayEdit[];
}

/** The edits of one write. */
interface Layer {
  readonly write: Write;
  readonly optimistic: OverlayEdit[];
  readonly committed: OverlayEdit[];
  /** For the pages that it was last held against. */
  last?: { pages: CacheEntry[]; verdict: Verdict };
}

function verdictOn(pages: CacheEntry[], { write, optimistic, committed }: Layer): Verdict {
  const { commit, endedAt } = write;
  const all = optimistic.concat(committed);
  const older = pages.filter(({ sequence }) => sequence < endedAt);
  const effects = older.map((page) => commit?.effectOn(page) ?? 'none');
  if (older.some((page, index) => effects[index] === 'none' && touchesAny(all, page.response.data)))
    return { isLacking: true, edits: optimistic };
  if (effects.indexOf('shown') >= 0) return { isLacking: true, edits: committed };
  // A merge that finds nothing in them may yet find its record in an earlier update.
  if (effects.indexOf('applied') < 0)
    return { isLacking: false, edits: older.length ? optimistic : [] };
  const repeatable = committed.filter(({ update }) => update.verb !== 'update');
  return { isLacking: false, isCommitted: true, edits: repeatable };
}

/** Each commit of a bulk action would else make every pending merge search the pages again. */
function stillHolds(
  last: NonNullable<Layer['last']>,
  pages: CacheEntry[],
  endedAt: number,
): boolean {
  if (last.pages === pages) return true;
  return endedAt === PENDING && last.verdict.isLacking && haveSameItems(last.pages, pages);
}

/** The updates that one query shows on top of its responses, since those may lack them. */
export class Overlay {
  /** In call order. The list is replaced whenever it changes. */
  edits: OverlayEdit[] = [];
  /** How many of the updates that are lacking have succeeded. */
  writtenCount = 0;
  /** When the last write ended that is shown because the responses lack it. It is `PENDING` while one has not. */
  lacksUntil = -Infinity;
  private layers: Layer[] = [];
  /** What `showOn` was last given, unless a layer has changed since. */
  private shownOn: { pages: CacheEntry[]; fetchSequence?: number } | undefined;

  constructor(
    private runtime: Runtime,
    private requestKey: RequestKey,
    private layout: Layout,
  ) {}

  /** Adds a write, or replaces one that has ended. Returns whether it concerns this query. */
  set(write: Write): boolean {
    const { layers } = this;
    let index = layers.length;
    while (index > 0 && layers[index - 1].write.order >= write.order) index--;
    const known = layers[index]?.write === write ? layers[index] : undefined;
    const optimistic = known?.optimistic ?? this.bind(write, write.updates);
    const committed = this.bind(write, write.commit?.updates ?? []);
    if (optimistic.length + committed.length === 0) return false;
    layers.splice(index, known ? 1 : 0, { write, optimistic, committed });
    this.shownOn = undefined;
    return true;
  }

  /** Returns whether it had it. */
  remove(write: Write): boolean {
    const count = this.layers.length;
    this.layers = this.layers.filter((layer) => layer.write !== write);
    if (this.layers.length < count) this.shownOn = undefined;
    return this.layers.length < count;
  }

  lacks(write: Write): boolean {
    return this.layers.some((layer) => layer.write === write && layer.last?.verdict.isLacking);
  }

  /** Whether these responses would undo a write that has ended, in the place of the shown ones. */
  isUndoneBy(pages: CacheEntry[]): boolean {
    return (
      this.layers.length > 0 &&
      this.layers.some((layer) => {
        const shown = layer.last?.verdict;
        const isShown = shown && (shown.isLacking ? shown.edits.length > 0 : shown.isCommitted);
        return layer.write.endedAt !== PENDING && isShown && verdictOn(pages, layer).isLacking;
      })
    );
  }

  /** Works out what to show on these pages, and forgets the writes that neither they nor a fetch need. */
  showOn(pages: CacheEntry[], fetchSequence?: number): void {
    const { shownOn } = this;
    const isSame = shownOn?.pages === pages && shownOn.fetchSequence === fetchSequence;
    if (!isSame && (!shownOn || this.layers.length > 0)) this.recompute(pages, fetchSequence);
  }

  private recompute(pages: CacheEntry[], fetchSequence: number | undefined): void {
    this.shownOn = { pages, fetchSequence };
    const edits: OverlayEdit[] = [];
    this.writtenCount = 0;
    this.lacksUntil = -Infinity;
    this.layers = this.layers.filter((layer) => {
      const { endedAt } = layer.write;
      if (!layer.last || !stillHolds(layer.last, pages, endedAt))
        layer.last = { pages, verdict: verdictOn(pages, layer) };
      const { isLacking, edits: own } = layer.last.verdict;
      const isShown = isLacking || (edits.length > 0 && own.length > 0);
      if (isShown) for (const edit of own) edits.push(edit);
      if (isLacking && layer.optimistic.length)
        this.lacksUntil = Math.max(this.lacksUntil, endedAt);
      if (isLacking && endedAt !== PENDING) this.writtenCount += own.length;
      return isShown || endedAt === PENDING || endedAt > (fetchSequence ?? PENDING);
    });
    if (!haveSameItems(edits, this.edits)) this.edits = edits;
  }

  private bind(write: Write, updates: Update[]): OverlayEdit[] {
    const edits: OverlayEdit[] = [];
    for (const update of updates) {
      try {
        const edit = update.editFor(this.requestKey, this.layout);
        if (edit) edits.push({ ...edit, update, write });
      } catch (error) {
        this.runtime.reportSoon(error);
      }
    }
    return edits;
  }
}
