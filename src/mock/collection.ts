import { badArgument, describe } from '../util/args';
import { type Dictionary, fill, isNumber, isString } from '../util/values';
import { hasOwn } from './fields';

export type Id = string | number;

/** Above this, adding 1 no longer gives a new number. */
const LARGEST_EXACT = 9007199254740991;

export const isId = (value: unknown): value is Id => isString(value) || isNumber(value);

/** Records in the order they were added, indexed by the text of their ids. None is ever edited. */
export class Collection {
  private records = new Map<string, Dictionary>();
  private highestId = 0;

  constructor(
    readonly idKey: string,
    data: Dictionary[],
  ) {
    // Given ids count first, so that a record without one cannot take a later record's.
    data.forEach((record) => this.countId(this.idOf(record)));
    data.forEach((record) => {
      const id = this.idOf(record) ?? this.nextId();
      if (!isId(id)) {
        badArgument('$mockCrud', `${idKey} must be a string or a number, got ${describe(id)}`);
      }
      if (this.find(id)) badArgument('$mockCrud', `data has ${idKey} ${describe(id)} twice`);
      this.save(this.withId(record, id));
    });
  }

  /** An empty form field is no id. */
  idOf(record: Dictionary): unknown {
    const id = hasOwn(record, this.idKey) ? record[this.idKey] : '';
    return id === '' || id === null ? undefined : id;
  }

  withId(record: Dictionary, id: unknown): Dictionary {
    return fill(merge(record), [this.idKey], () => id);
  }

  nextId(): number {
    return this.highestId + 1;
  }

  find(id: Id): Dictionary | undefined {
    return this.records.get(String(id));
  }

  list(): Dictionary[] {
    const records: Dictionary[] = [];
    this.records.forEach((record) => records.push(record));
    return records;
  }

  save(record: Dictionary): void {
    const id = this.idOf(record);
    this.countId(id);
    this.records.set(String(id), record);
  }

  remove(id: Id): void {
    this.records.delete(String(id));
  }

  /** Ids match by text, so `'7'` uses up 7 too. */
  private countId(id: unknown): void {
    const number = isId(id) && /^\d+(\.\d+)?$/.test(String(id)) ? Math.floor(Number(id)) : 0;
    if (number > this.highestId && number < LARGEST_EXACT) this.highestId = number;
  }
}

/** A new record with the fields of all the given ones. Later ones win. */
export function merge(...records: Dictionary[]): Dictionary {
  return records.reduce(
    (merged, record) => fill(merged, Object.keys(record), (field) => record[field]),
    {},
  );
}
