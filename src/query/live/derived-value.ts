import type { CacheEntry } from '../../cache/cache-entry';
import type { Call } from '../../http-once/call';
import { isArray, isObject } from '../../util/values';
import type { QueryClient } from '../fetch/client';
import { EditableCopy } from '../value/editable-copy';
import { Editor, inList } from '../updates/edits';
import type { Settings } from './options';
import type { Overlay, OverlayEdit } from '../updates/overlay';
import { itemsOfPage, joinPages, lastDataOf } from '../pages/paging';
import { distinct, haveSameItems, withItems, withOwnLists } from '../value/records';
import { RerunThrottle } from './rerun-throttle';
import type { Failed, QueryState } from '../fetch/state';
import { PENDING } from '../updates/writes';

const NO_LIST =
  "[$qUtils:slip] $mutation: show.patch or show.remove met an answer with no list. Give the list's URL, not the record's, and give a query whose list is in a field the option items";

const NOTHING = {};

/** A query, as what a value is derived from. */
export interface Source {
  readonly state: QueryState;
  readonly overlay: Overlay;
  readonly call: Call;
  /** The same for all the closures of one `select`. */
  readonly selectId: unknown;
}

/** The edits that are shown, and after them those of any write that has begun since. */
function withNewerEdits(shown: OverlayEdit[], current: OverlayEdit[]): OverlayEdit[] {
  const newest = shown[shown.length - 1]?.write.order ?? -Infinity;
  let start = current.length;
  while (start > 0 && current[start - 1].write.order > newest) start--;
  return start === current.length ? shown : shown.concat(current.slice(start));
}

/**
 * The value of a live query: `select(updates applied to the response)`. Each step keeps the objects
 * of its last result wherever it can, and runs only if the one before has made something new.
 */
export class DerivedValue {
  value: unknown = undefined;
  /** The data before `select`. That of an infinite list is its last page's. */
  data: unknown = undefined;
  /** What a step has thrown. The value stays then. */
  failed: Failed | undefined = undefined;
  /** What it was last derived from. */
  private last: Partial<Record<'source' | 'selectId' | 'copy', unknown>> = {};
  private lastPages: CacheEntry[] = [];
  private lastEdits: OverlayEdit[] = [];
  private receivedPages: CacheEntry[] | undefined = undefined;
  private received: unknown = undefined;
  private updated: unknown = undefined;
  private selectedFrom: unknown = NOTHING;
  private selected: unknown = undefined;
  private editor: Editor<OverlayEdit> | undefined = undefined;
  private copy: EditableCopy | undefined = undefined;
  private throttle: RerunThrottle;

  constructor(
    private client: QueryClient,
    private settings: Settings,
    /** Asks for `derive`, since the value may lag behind its query. */
    onResume: () => void,
  ) {
    this.throttle = new RerunThrottle(client.runtime, onResume);
  }

  /** From now on it needs no timer, and `derive` puts nothing off. */
  stop(): void {
    this.throttle.stop();
  }

  derive(source: Source): void {
    const { last, lastEdits, lastPages, selectedFrom, throttle } = this;
    const { call, overlay, selectId, state } = source;
    const isSameQuery = last.source === source;
    const isSameSelect = isSameQuery && last.selectId === selectId && last.copy === call.copy;
    const isWriting = overlay.lacksUntil === PENDING;
    // A commit keeps the entries and changes their data.
    const isLagging =
      throttle.isPaused && isWriting && isSameQuery && haveSameItems(lastPages, state.pages);
    const pages = isLagging ? lastPages : state.pages;
    const edits = isLagging ? withNewerEdits(lastEdits, overlay.edits) : overlay.edits;
    if (!isWriting) throttle.reset();
    if (isSameSelect && pages === lastPages && edits === lastEdits) return;
    last.source = source;
    last.selectId = selectId;
    last.copy = call.copy;
    this.lastPages = pages;
    this.lastEdits = edits;
    // Rows are known by their ids in any request, but another request's record is another record.
    if (!isSameQuery && !isArray(this.selected)) this.copy = undefined;
    this.selectedFrom = NOTHING;
    try {
      const startedAt = isWriting ? Date.now() : 0;
      this.update(pages, edits);
      const firstRuns = Math.max(0, edits.length - lastEdits.length);
      if (isWriting)
        throttle.countRun((this.editor?.passCount ?? 0) - firstRuns, Date.now() - startedAt);
      this.selectedFrom = this.updated;
      if (this.updated !== selectedFrom || !isSameSelect) this.select(call);
    } catch (failure) {
      this.failed = { failure };
      // The value of another request must not pass for this one's.
      if (!isSameQuery) this.value = undefined;
    }
  }

  private update(pages: CacheEntry[], edits: OverlayEdit[]): void {
    const { settings } = this;
    const { share, utils } = this.client;
    let { received } = this;
    if (pages !== this.receivedPages) {
      const data = settings.next ? joinPages(utils, pages, settings) : pages[0].response.data;
      received = edits.length ? share(received, data, settings) : data;
      this.receivedPages = pages;
    }
    const edited = edits.length ? this.edit(received, edits) : received;
    this.updated = share(this.updated, edited, settings);
    this.received = edits.length ? received : this.updated;
    if (!edits.length) this.editor = undefined;
    this.data = settings.next ? this.lastPage(pages, edits) : this.updated;
  }

  private edit(data: unknown, edits: OverlayEdit[]): unknown {
    const { runtime, utils } = this.client;
    this.editor ??= new Editor<OverlayEdit>(utils, this.settings, {
      onThrow({ update }, error): void {
        if (!update.hasThrown) runtime.reportSoon(error);
        update.hasThrown = true;
      },
      onMisfit({ find }, misfit): void {
        if (find === inList && isObject(misfit)) runtime.warnOnce(NO_LIST);
      },
    });
    return this.editor.apply(data, edits);
  }

  /** Its envelope has the updates, as of a count. */
  private lastPage(pages: CacheEntry[], edits: OverlayEdit[]): unknown {
    const { client, settings } = this;
    const last = lastDataOf(pages);
    const data = edits.length
      ? withItems(client.utils, this.updated, itemsOfPage(last, 1, settings).slice(), settings)
      : last;
    return client.share(this.data, data, settings);
  }

  private select({ select, copy }: Call): void {
    const { settings } = this;
    const { share, utils } = this.client;
    let value = this.updated;
    if (settings.next) value = distinct(itemsOfPage(value, 0, settings), settings.idKey);
    if (select) value = select(copy ? utils.deepCopy(value) : withOwnLists(utils, value));
    // The data has been compared already.
    this.selected = select || settings.next ? share(this.selected, value, settings) : value;
    this.copy = copy ? (this.copy ?? new EditableCopy(utils, settings)) : undefined;
    this.value = this.copy ? this.copy.of(this.selected) : this.selected;
    this.failed = undefined;
  }
}
