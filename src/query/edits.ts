import type { Utils } from '../http-once/utils';
import { isArray } from '../util/values';
import { haveSameItems, idOf, isRecord, itemsIn, type Layout, withItems } from './records';

/** What a change returns to take a record out of its list. */
export const REMOVED = {};
/** What a finder returns for data that has no place for its records. */
const MISFIT = {};

type Visit = (record: unknown, id: string | undefined) => unknown;

/** Finds the records in some data, and returns it with what `visit` has made of each. */
export type Finder = (data: unknown, visit: Visit, layout: Layout, utils: Utils) => unknown;

/** An update as it applies to one response: a change to the records that `find` knows by this id. */
export interface Edit {
  readonly find: Finder;
  readonly id: string;
  change(record: unknown): unknown;
  /** Its last change. */
  memo?: { input: unknown; output: unknown };
}

export const inWhole: Finder = (data, visit) => visit(data, '');

export const inRecord: Finder = (data, visit, layout, utils) => {
  const wrapped = itemsIn(data, layout);
  if (isRecord(wrapped)) return withItems(utils, data, visit(wrapped, ''), layout);
  return isRecord(data) ? visit(data, '') : MISFIT;
};

export const inList: Finder = (data, visit, layout, utils) => {
  const list = itemsIn(data, layout);
  if (!isArray(list)) return MISFIT;
  const edited = list
    .map((record) => visit(record, idOf(record, layout.idKey)))
    .filter((record) => record !== REMOVED);
  return withItems(utils, data, edited, layout);
};

export interface EditProblems<E> {
  onThrow(edit: E, error: unknown): void;
  onMisfit(edit: E, data: unknown): void;
}

/** Edits in a row that have one finder, and what they made. */
interface Pass<E> {
  edits: E[];
  input: unknown;
  output: unknown;
}

/**
 * Applies edits in order, and skips those that fail. Edits in a row that find their records in the
 * same way share one pass over the data, and no edit or pass is repeated on the same input. So one
 * more edit, or one less, costs about the same however many there are.
 */
export class Editor<E extends Edit> {
  private passes: Pass<E>[] = [];

  constructor(
    private utils: Utils,
    private layout: Layout,
    private problems: EditProblems<E>,
  ) {}

  apply(data: unknown, all: E[]): unknown {
    const earlier = this.passes;
    const passes: Pass<E>[] = (this.passes = []);
    let input = data;
    for (let start = 0, end = 0; start < all.length; start = end) {
      while (end < all.length && all[end].find === all[start].find) end++;
      const edits = all.slice(start, end);
      const known = earlier[passes.length];
      const isKnown = known && known.input === input && haveSameItems(known.edits, edits);
      const output = isKnown ? known.output : this.pass(input, edits);
      passes.push({ edits, input, output });
      input = output;
    }
    return input;
  }

  private pass(data: unknown, edits: E[]): unknown {
    const byId = new Map<string | undefined, E[]>();
    for (const edit of edits) {
      const others = byId.get(edit.id);
      if (others) others.push(edit);
      else byId.set(edit.id, [edit]);
    }
    const change = (record: unknown, edit: E): unknown => this.change(record, edit);
    const visit: Visit = (record, id) => {
      const own = byId.get(id);
      return own ? own.reduce(change, record) : record;
    };
    try {
      const output = edits[0].find(data, visit, this.layout, this.utils);
      if (output !== MISFIT) return output;
      this.problems.onMisfit(edits[0], data);
    } catch (error) {
      this.problems.onThrow(edits[0], error);
    }
    return data;
  }

  private change(input: unknown, edit: E): unknown {
    if (input === REMOVED) return input;
    if (!edit.memo || edit.memo.input !== input) {
      edit.memo = { input, output: input };
      try {
        edit.memo.output = edit.change(input);
      } catch (error) {
        this.problems.onThrow(edit, error);
      }
    }
    return edit.memo.output;
  }
}
