import type { CacheEntry } from '../../cache/cache-entry';
import { isArray, isObject } from '../../util/values';
import type { QueryBehavior } from '../fetch/behavior';
import type { QueryClient } from '../fetch/client';
import type { QueryMachine } from '../fetch/query-machine';
import type { Failed } from '../fetch/state';
import { Editor } from '../updates/editor';
import { inList } from '../updates/finders';
import { NO_EDITS, type Overlay, type OverlayEdit } from '../updates/overlay';
import { reportOnce } from '../updates/update';
import { EditableCopy } from '../value/editable-copy';
import { haveSameItems, type Layout, withOwnLists } from '../value/records';
import { RerunThrottle } from './rerun-throttle';

const NO_LIST =
  "[$qUtils:slip] $mutation: show.patch or show.remove met an answer with no list. Give the list's URL, not the record's, and give a query whose list is in a field the option items";

const NOTHING = {};

/** The edits that are shown, followed by the edits of any write that has begun since. */
function withNewerEdits(shown: OverlayEdit[], current: OverlayEdit[]): OverlayEdit[] {
  const newest = shown[shown.length - 1]?.write.calledAt ?? -Infinity;
  let start = current.length;
  while (start > 0 && current[start - 1].write.calledAt > newest) start--;
  return start === current.length ? shown : shown.concat(current.slice(start));
}

/**
 * The value of a live query, derived in steps: the responses' data, then the updates on top, then
 * `select`, then the copy for `copy: true`. A step runs only if its input has changed, and keeps the
 * objects of its last result wherever they are equal.
 */
export class DerivedValue {
  value: unknown = undefined;
  /** The live object's `data`. */
  data: unknown = undefined;
  /** What a step has thrown. `value` stays as it was then. */
  failed: Failed | undefined = undefined;

  // The inputs of the last `derive`:
  private lastQuery: QueryMachine | undefined = undefined;
  private responses: CacheEntry[] = [];
  private edits = NO_EDITS;

  // The result of each step:
  private joinedData: unknown = undefined;
  private updatedData: unknown = undefined;
  private selectedData: unknown = undefined;

  /** The responses that `joinedData` was made from. */
  private joinedFrom: CacheEntry[] | undefined = undefined;
  /** The data that `select` last ran on, or `NOTHING` if an earlier step has thrown since. */
  private selectedFrom: unknown = NOTHING;
  private hasNewSelect = false;
  private editor: Editor | undefined = undefined;
  private copy: EditableCopy | undefined = undefined;
  private throttle: RerunThrottle | undefined = undefined;

  constructor(
    private client: QueryClient,
    private behavior: QueryBehavior,
    /** Called at the end of a pause of the throttle, when `derive` must be called again. */
    private onResume: (() => void) | undefined,
  ) {}

  /** Cancels the throttle's timer. From now on, `derive` delays nothing. */
  stop(): void {
    this.throttle?.reset();
    this.onResume = undefined;
  }

  /** Makes the next `derive` run `select`, even on the same data. */
  forgetSelection(): void {
    this.hasNewSelect = true;
  }

  derive(query: QueryMachine): void {
    const { responses: lastResponses, edits: lastEdits, selectedFrom } = this;
    const { overlay, state } = query;
    const isSameQuery = this.lastQuery === query;
    const isSameSelect = isSameQuery && !this.hasNewSelect;
    const throttle = this.throttleFor(overlay);
    // During a pause, rollbacks and commits wait, and only new writes are shown. A commit changes
    // the data of the responses, but not which responses they are.
    const isDelayed =
      throttle?.isPaused() && isSameQuery && haveSameItems(lastResponses, state.responses);
    const responses = isDelayed ? lastResponses : state.responses;
    const edits = isDelayed ? withNewerEdits(lastEdits, overlay.edits) : overlay.edits;
    if (isSameSelect && responses === lastResponses && edits === lastEdits) return;
    this.lastQuery = query;
    this.responses = responses;
    this.edits = edits;
    this.hasNewSelect = false;
    this.selectedFrom = NOTHING;
    // The app's edits follow a row into another request by its id. A single record's edits do not.
    if (!isSameQuery && !isArray(this.selectedData)) this.copy = undefined;
    try {
      const startedAt = throttle ? Date.now() : 0;
      this.update(responses, edits, query.layout);
      throttle?.countReruns(
        (this.editor?.passCount ?? 0) - Math.max(0, edits.length - lastEdits.length),
        Date.now() - startedAt,
      );
      this.selectedFrom = this.updatedData;
      if (!isSameSelect || this.updatedData !== selectedFrom) this.select(query);
    } catch (failure) {
      this.failed = { failure };
      // The value of another request must not pass for the value of this request.
      if (!isSameQuery) this.value = undefined;
    }
  }

  /** There is a throttle only while a write is pending. */
  private throttleFor(overlay: Overlay): RerunThrottle | undefined {
    if (overlay.edits.length > 0 && overlay.hasPendingWrite() && this.onResume)
      return (this.throttle ??= new RerunThrottle(this.client.runtime, this.onResume));
    this.throttle?.reset();
    return (this.throttle = undefined);
  }

  private update(responses: CacheEntry[], edits: OverlayEdit[], layout: Layout): void {
    const { behavior } = this;
    const { keepUnchanged } = this.client;
    const hasEdits = edits.length > 0;
    let { joinedData } = this;
    if (responses !== this.joinedFrom) {
      const data = behavior.join(responses);
      // Unchanged rows let the editor skip the edits that it has already made to them.
      joinedData = hasEdits ? keepUnchanged(joinedData, data, layout) : data;
      this.joinedFrom = responses;
    }
    const edited = hasEdits ? this.edit(joinedData, edits, layout) : joinedData;
    const updated = (this.updatedData = keepUnchanged(this.updatedData, edited, layout));
    this.joinedData = hasEdits ? joinedData : updated;
    if (!hasEdits) this.editor = undefined;
    this.data = behavior.toData
      ? keepUnchanged(this.data, behavior.toData(updated, responses, hasEdits), layout)
      : updated;
  }

  private edit(data: unknown, edits: OverlayEdit[], layout: Layout): unknown {
    const { runtime, utils } = this.client;
    this.editor ??= new Editor(utils, layout, {
      onThrow: ({ update }, error) => reportOnce(runtime, update, error),
      onWrongShape({ find }, found): void {
        if (find === inList && isObject(found)) runtime.warnOnce(NO_LIST);
      },
    });
    return this.editor.apply(data, edits);
  }

  private select({ call: { select, copy }, layout }: QueryMachine): void {
    const { behavior, updatedData } = this;
    const { keepUnchanged, utils } = this.client;
    let value = behavior.toValue ? behavior.toValue(updatedData) : updatedData;
    if (select) value = select(copy ? utils.deepCopy(value) : withOwnLists(utils, value));
    // `updatedData` has been compared with its predecessor already.
    this.selectedData =
      value === updatedData ? value : keepUnchanged(this.selectedData, value, layout);
    this.copy = copy ? (this.copy ?? new EditableCopy(utils, layout)) : undefined;
    this.value = this.copy ? this.copy.of(this.selectedData) : this.selectedData;
    this.failed = undefined;
  }
}
