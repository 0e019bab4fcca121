import { describe, isWhole } from '../util/args';
import { type Dictionary, isArray, isNumber, isString } from '../util/values';
import { ownField, withField } from './fields';
import { asRecord, type Fail } from './json';

export type Id = string | number;

/** Above this, adding 1 no longer gives a new number. */
const LARGEST_EXACT = 9007199254740991;

/** JSON can spell an infinite number, as `1e999`, but gives it back as `null`. */
export const isId = (value: unknown): value is Id =>
  isString(value) || (isNumber(value) && isFinite(value));

function asRecords(name: string, list: unknown, fail: Fail): Dictionary[] {
  if (!isArray(list)) fail(`${name} must be an array, got ${describe(list)}`);
  return list.map((record, index) => asRecord(`${name}[${index}]`, record, fail));
}

/** Records in the order they were added, indexed by the text of their ids. None is ever edited. */
export class Collection {
  private records = new Map<string, Dictionary>();
  private highestId = 0;

  private constructor(readonly idKey: string) {}

  /** From a caller's records, which are given ids where they have none. */
  static fromData(idKey: string, name: string, data: unknown, fail: Fail): Collection {
    const collection = new Collection(idKey);
    const records = asRecords(name, data, fail);
    // Given ids count first, so that a record without one cannot take a later record's.
    records.forEach((record) => collection.countId(collection.idOf(record)));
    records.forEach((record, index) => {
      const id = collection.idOf(record) ?? collection.nextId();
      collection.addNew(withField(record, idKey, id), name, index, fail);
    });
    return collection;
  }

  /** From what `toStored` gave. */
  static fromStored(idKey: string, name: string, stored: unknown, fail: Fail): Collection {
    const collection = new Collection(idKey);
    const listName = `${name}.records`;
    const records = asRecords(listName, ownField(stored, 'records'), fail);
    const nextId = ownField(stored, 'nextId');
    if (!isWhole(nextId, 1)) {
      fail(`${name}.nextId must be a positive integer, got ${describe(nextId)}`);
    }
    collection.countId((nextId as number) - 1);
    records.forEach((record, index) => collection.addNew(record, listName, index, fail));
    return collection;
  }

  toStored(): Dictionary {
    return { nextId: this.nextId(), records: this.list() };
  }

  /** An empty form field is no id. */
  idOf(record: Dictionary): unknown {
    const id = ownField(record, this.idKey);
    return id === '' || id === null ? undefined : id;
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

  remove(record: Dictionary): void {
    this.records.delete(String(this.idOf(record)));
  }

  private addNew(record: Dictionary, listName: string, index: number, fail: Fail): void {
    const id = this.idOf(record);
    if (!isId(id)) {
      fail(`${listName}[${index}].${this.idKey} must be a string or a number, got ${describe(id)}`);
    }
    if (this.find(id)) fail(`${listName} has ${this.idKey} ${describe(id)} twice`);
    this.save(record);
  }

  /** Ids match by text, so `'7'` uses up 7 too. */
  private countId(id: unknown): void {
    const number = isId(id) && /^\d+(\.\d+)?$/.test(String(id)) ? Math.floor(Number(id)) : 0;
    if (number > this.highestId && number < LARGEST_EXACT) this.highestId = number;
  }
}
