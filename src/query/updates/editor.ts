import type { Utils } from '../../http-once/utils';
import type { Layout } from '../value/records';
import { inWhole, REMOVED, type Visitor, WRONG_SHAPE } from './finders';
import type { Edit } from './update';

/** Hears of the edits that an `Editor` skips. */
export interface EditFailures {
  onThrow(edit: Edit, error: unknown): void;
  onWrongShape(edit: Edit, data: unknown): void;
}

/** One walk over the data, for consecutive edits that find their records in the same way. */
interface Pass {
  edits: Edit[];
  input: unknown;
  output: unknown;
}

function startsWith(edits: Edit[], start: Edit[]): boolean {
  for (let index = 0; index < start.length; index++)
    if (edits[index] !== start[index]) return false;
  return true;
}

export function findInSameWay(one: Edit, other: Edit): boolean {
  return (one.group ?? one.find) === (other.group ?? other.find);
}

/**
 * Applies edits in order, without changing the data that it gets, and skips the edits that fail.
 * Consecutive edits share a pass where they can, and no edit or pass is repeated on the same input.
 * So adding or removing one edit costs about the same, however many edits there are.
 */
export class Editor {
  /** How often the last `apply` walked over the data. Each run of a `show.update` counts as a walk. */
  passCount = 0;
  private passes: Pass[] = [];

  constructor(
    private utils: Utils,
    private layout: Layout,
    private failures: EditFailures,
  ) {}

  apply(data: unknown, all: Edit[]): unknown {
    const earlier = this.passes;
    const passes: Pass[] = (this.passes = []);
    let input = data;
    this.passCount = 0;
    for (let start = 0, end = 0; start < all.length; start = end) {
      while (end < all.length && findInSameWay(all[end], all[start])) end++;
      const edits = all.slice(start, end);
      const known = earlier[passes.length];
      const canResume = known && known.input === input && startsWith(edits, known.edits);
      const rest = canResume ? edits.slice(known.edits.length) : edits;
      let output = canResume ? known.output : input;
      if (rest.length) output = this.runPass(output, rest);
      passes.push({ edits, input, output });
      input = output;
    }
    return input;
  }

  private runPass(data: unknown, edits: Edit[]): unknown {
    if (edits[0].find !== inWhole) this.passCount++;
    const byId = new Map<string | undefined, Edit[]>();
    for (const edit of edits) {
      const others = byId.get(edit.id);
      if (others) others.push(edit);
      else byId.set(edit.id, [edit]);
    }
    const change = (record: unknown, edit: Edit): unknown => this.applyEdit(record, edit);
    const visit: Visitor = (record, id) => {
      const own = byId.get(id);
      return own ? own.reduce(change, record) : record;
    };
    try {
      const output = edits[0].find(data, visit, this.layout, this.utils);
      if (output !== WRONG_SHAPE) return output;
      this.failures.onWrongShape(edits[0], data);
    } catch (error) {
      this.failures.onThrow(edits[0], error);
    }
    return data;
  }

  private applyEdit(input: unknown, edit: Edit): unknown {
    if (input === REMOVED) return input;
    if (!edit.lastChange || edit.lastChange.input !== input) {
      if (edit.find === inWhole) this.passCount++;
      edit.lastChange = { input, output: input };
      try {
        edit.lastChange.output = edit.changeRecord(input);
      } catch (error) {
        this.failures.onThrow(edit, error);
      }
    }
    return edit.lastChange.output;
  }
}
