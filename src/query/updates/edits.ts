import type { Utils } from '../../http-once/utils';
import { idText, type Where } from '../../util/find-objects';
import { type Dictionary, isArray, isObject } from '../../util/values';
import {
  haveSameItems,
  idOf,
  isBookkeeping,
  isRecord,
  itemsIn,
  type Layout,
  withExtras,
  withFields,
  withItems,
} from '../value/records';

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
  /** Edits of one group find their records in the same way, though each has a finder of its own. */
  readonly group?: string;
  change(record: unknown): unknown;
  /** Whether it has anything to do with this data, where the URL alone does not say. */
  touches?(data: unknown): boolean;
  /** Whether the data is certain to be what it is meant for, as a commit requires. */
  fits?(data: unknown): boolean;
  /** Its last change. */
  memo?: { input: unknown; output: unknown };
}

export const inWhole: Finder = (data, visit) => visit(data, '');

/** The one record of a response, which may be in an envelope. */
export function recordIn(data: unknown, layout: Layout): unknown {
  const wrapped = itemsIn(data, layout);
  return isRecord(wrapped) ? wrapped : data;
}

export const inRecord: Finder = (data, visit, layout, utils) => {
  const record = recordIn(data, layout);
  if (!isRecord(record)) return MISFIT;
  return record === data ? visit(data, '') : withItems(utils, data, visit(record, ''), layout);
};

/** Finds objects at any depth, and knows each by its values for the fields of `where`. */
export function anywhere(where: Where): Pick<Edit, 'find' | 'id'> {
  const names = Object.keys(where);
  const idIn = (record: Dictionary): string =>
    names.length === 1
      ? idText(record[names[0]])!
      : JSON.stringify(names.map((name) => idText(record[name])));

  const find: Finder = (data, visit, _layout, utils) => {
    const results = new Map<unknown, unknown>();
    function walk(value: unknown): unknown {
      if (!isObject(value) || !(isArray(value) || isRecord(value))) return value;
      if (results.has(value)) return results.get(value);
      // A cycle comes back to this.
      results.set(value, value);
      let result: unknown = withChildren(utils, value, walk);
      if (value[names[0]] != null) result = visit(result, idIn(value));
      results.set(value, result);
      return result;
    }
    return walk(data);
  };
  return { find, id: idIn(where) };
}

/** The object with what `map` makes of each of its fields. It is copied only if one is new. */
function withChildren(utils: Utils, object: Dictionary, map: (value: unknown) => unknown): unknown {
  if (isArray(object)) {
    const list = object.map(map);
    return haveSameItems(list, object) ? object : withExtras(list, object);
  }
  let copy = object;
  for (const name of Object.keys(object)) {
    const child = object[name];
    const mapped = isObject(child) && !isBookkeeping(name) ? map(child) : undefined;
    if (mapped && mapped !== child) copy = withFields(utils, copy, { [name]: mapped });
  }
  return copy;
}

export function touchesAny(edits: Edit[], data: unknown): boolean {
  return edits.some((edit) => edit.touches?.(data) ?? true);
}

export function areFoundAlike(one: Edit, other: Edit): boolean {
  return (one.group ?? one.find) === (other.group ?? other.find);
}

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

/** Edits in a row that are found alike, and what they made. */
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
  /** How often the last `apply` went over the data. An edit of the whole does that by itself. */
  passCount = 0;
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
    this.passCount = 0;
    for (let start = 0, end = 0; start < all.length; start = end) {
      while (end < all.length && areFoundAlike(all[end], all[start])) end++;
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
    if (edits[0].find !== inWhole) this.passCount++;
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
      if (edit.find === inWhole) this.passCount++;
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
