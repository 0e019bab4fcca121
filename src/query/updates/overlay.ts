import type { CacheEntry } from '../../cache/cache-entry';
import type { RequestKey } from '../../cache/request-key';
import { isArray } from '../../util/values';
import type { Runtime } from '../../work/runtime';
import { haveSameItems, isRecord, itemsIn, type Layout } from '../value/records';
import { type Edit, touchesAny, type Update } from './update';
import { NOT_YET, type Write } from './writes';

export interface OverlayEdit extends Edit {
  readonly write: Write;
}

/** One list for all queries, since most have no edits. It is never changed. */
export const NO_EDITS: OverlayEdit[] = [];

/** How one write relates to some responses. */
interface Relation {
  /** The responses may lack the write, so its edits are shown on top of them until a refetch. */
  readonly isMissing: boolean;
  /** The write's commit has been applied to the responses. */
  readonly isCommitted?: boolean;
  /** For a write that is not missing, these are shown only on top of an earlier write's edits. */
  readonly edits: OverlayEdit[];
}

/** The edits that one write has for one query. */
interface Layer {
  readonly write: Write;
  readonly optimistic: OverlayEdit[];
  readonly committed: OverlayEdit[];
  /** The write's relation to the responses that the query showed last. */
  last?: { responses: CacheEntry[]; relation: Relation };
}

/** Whether a layer's last relation is right for these responses too, which saves searching them. */
function isUpToDate({ last, write }: Layer, responses: CacheEntry[]): boolean {
  if (!last || last.responses === responses) return !!last;
  // Another write's commit makes a new list of the same responses. A pending write is still missing.
  const isPendingAndMissing = write.endedAt === NOT_YET && last.relation.isMissing;
  return isPendingAndMissing && haveSameItems(last.responses, responses);
}

/** The updates that one query shows on top of its responses, because the responses may lack them. */
export class Overlay {
  /** The edits to show, in call order. The list is replaced whenever it changes. */
  edits = NO_EDITS;
  /** How many of those edits are of writes that have succeeded, and are missing from the responses. */
  missingEditCount = 0;
  /**
   * A response that was requested before this tick may lack an optimistic update that is shown.
   * It is `NOT_YET` while the write of such an update is pending.
   */
  missingFromResponsesBefore = -Infinity;
  private layers: Layer[] = [];
  /** The arguments of the last `showOn`, or `undefined` if the next call must not rely on them. */
  private shownOn: { responses: CacheEntry[]; fetchSequence?: number } | undefined;

  constructor(
    private runtime: Runtime,
    private requestKey: RequestKey,
    private layout: Layout,
  ) {}

  /** Adds a write, or renews it once it has succeeded. Returns whether it has edits for this query. */
  set(write: Write): boolean {
    const { layers, shownOn } = this;
    let index = layers.length;
    while (index > 0 && layers[index - 1].write.calledAt >= write.calledAt) index--;
    const known = layers[index]?.write === write ? layers[index] : undefined;
    const optimistic = known?.optimistic ?? this.editsFor(write, write.optimisticUpdates);
    const committed = this.editsFor(write, write.commit?.updates ?? []);
    if (optimistic.length + committed.length === 0) return false;
    const layer = { write, optimistic, committed };
    layers.splice(index, known ? 1 : 0, layer);
    // A new write goes on top and changes nothing below, so a bulk action need not recompute all layers.
    if (shownOn && write.endedAt === NOT_YET && index === layers.length - 1)
      this.show(layer, shownOn.responses, (this.edits = this.edits.slice()));
    else this.shownOn = undefined;
    return true;
  }

  /** Rolls a write back. Returns whether it had edits for this query. */
  remove(write: Write): boolean {
    const count = this.layers.length;
    this.layers = this.layers.filter((layer) => layer.write !== write);
    if (this.layers.length < count) this.shownOn = undefined;
    return this.layers.length < count;
  }

  /** Whether the shown responses may lack this write. */
  isMissing(write: Write): boolean {
    return this.layers.some((layer) => layer.write === write && layer.last?.relation.isMissing);
  }

  isEmpty(): boolean {
    return this.layers.length === 0;
  }

  hasPendingWrite(): boolean {
    return this.missingFromResponsesBefore === NOT_YET;
  }

  /** Whether these responses may lack a write that has ended, and that the user has already seen. */
  isUndoneBy(responses: CacheEntry[]): boolean {
    return (
      this.layers.length > 0 &&
      this.layers.some((layer) => {
        const shown = layer.last?.relation;
        const isSeen = shown && (shown.isMissing ? shown.edits.length > 0 : shown.isCommitted);
        const hasEnded = layer.write.endedAt !== NOT_YET;
        return hasEnded && isSeen && this.relate(layer, responses).isMissing;
      })
    );
  }

  /**
   * Works out the edits to show on these responses. It forgets each write that the responses include,
   * unless the fetch in flight, which began at `fetchSequence`, may lack the write.
   */
  showOn(responses: CacheEntry[], fetchSequence?: number): void {
    const { shownOn } = this;
    const isSame = shownOn?.responses === responses && shownOn.fetchSequence === fetchSequence;
    if (this.isEmpty() && this.edits.length === 0) this.shownOn = undefined;
    else if (!isSame) this.recompute(responses, fetchSequence);
  }

  private recompute(responses: CacheEntry[], fetchSequence: number | undefined): void {
    const edits: OverlayEdit[] = [];
    this.shownOn = { responses, fetchSequence };
    this.missingEditCount = 0;
    this.missingFromResponsesBefore = -Infinity;
    this.layers = this.layers.filter((layer) => {
      const { endedAt } = layer.write;
      const isShown = this.show(layer, responses, edits);
      return isShown || endedAt === NOT_YET || endedAt > (fetchSequence ?? NOT_YET);
    });
    if (!haveSameItems(edits, this.edits)) this.edits = edits;
  }

  /** Adds a layer's edits to those of the layers below, if they are to be shown. Returns whether they are. */
  private show(layer: Layer, responses: CacheEntry[], edits: OverlayEdit[]): boolean {
    const { endedAt } = layer.write;
    if (!isUpToDate(layer, responses))
      layer.last = { responses, relation: this.relate(layer, responses) };
    const { isMissing, edits: own } = layer.last!.relation;
    const isShown = isMissing || (edits.length > 0 && own.length > 0);
    if (isShown) for (const edit of own) edits.push(edit);
    if (isMissing && layer.optimistic.length)
      this.missingFromResponsesBefore = Math.max(this.missingFromResponsesBefore, endedAt);
    if (isMissing && endedAt !== NOT_YET) this.missingEditCount += own.length;
    return isShown;
  }

  private relate({ write, optimistic, committed }: Layer, responses: CacheEntry[]): Relation {
    const all = optimistic.concat(committed);
    this.warnOfMissingIds(all, responses);
    const older = responses.filter(({ sequence }) => sequence < write.endedAt);
    const effects = older.map((entry) => write.commit?.applyTo(entry) ?? 'none');
    const lacksWrite = (entry: CacheEntry, index: number): boolean =>
      effects[index] === 'none' && touchesAny(all, entry);
    if (older.some(lacksWrite)) return { isMissing: true, edits: optimistic };
    if (effects.indexOf('shown') >= 0) return { isMissing: true, edits: committed };
    // A merge whose record is not in the responses may yet find it in an earlier write's update.
    if (effects.indexOf('applied') < 0)
      return { isMissing: false, edits: older.length ? optimistic : [] };
    // An earlier write's optimistic update would hide the commit, so the commit is repeated on top.
    const repeatable = committed.filter(({ update }) => update.verb !== 'update');
    return { isMissing: false, isCommitted: true, edits: repeatable };
  }

  private warnOfMissingIds(edits: Edit[], [first]: CacheEntry[]): void {
    const { layout, requestKey } = this;
    const isForList = edits.some(({ update }) => update.listUrl?.isListAt(requestKey.address));
    const rows = isForList && first && itemsIn(first.response.data, layout);
    const lacksId = (row: unknown): boolean => isRecord(row) && row[layout.idKey] == null;
    if (isArray(rows) && rows.length > 0 && rows.every(lacksId))
      this.runtime.warnOnce(
        `[$qUtils:slip] $mutation: show.patch or show.remove met records with no "${layout.idKey}". Give the query an idKey`,
      );
  }

  private editsFor(write: Write, updates: Update[]): OverlayEdit[] {
    const edits: OverlayEdit[] = [];
    for (const update of updates) {
      try {
        const edit = update.editFor(this.requestKey, this.layout);
        if (edit) edits.push({ ...edit, write });
      } catch (error) {
        this.runtime.reportSoon(error);
      }
    }
    return edits;
  }
}
