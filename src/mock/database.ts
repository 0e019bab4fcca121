import { describe } from '../util/args';
import { type Dictionary, fill, isArray, isPlainObject } from '../util/values';
import { Collection } from './collection';
import { hasOwn, merge, ownField } from './fields';
import { asRecord, type Fail } from './json';

const ID_KEY = 'id';

/** The collections and single resources of one `db.json`, by name. */
export class Database {
  readonly collections = new Map<string, Collection>();
  readonly singles = new Map<string, Dictionary>();
  readonly names: string[];
  readonly collectionNames: string[];

  /**
   * `data` decides which resources there are, and what is `stored` under their names wins over it.
   * What is stored under other names is carried along, since another tab may be serving it.
   */
  constructor(
    data: Dictionary,
    private stored: Dictionary,
    fail: Fail,
  ) {
    this.names = Object.keys(data).filter((name) => name !== '$schema');
    this.names.forEach((name) => {
      if (hasOwn(stored, name)) this.addStored(name, isArray(data[name]), fail);
      else this.addData(name, data[name], fail);
    });
    this.collectionNames = this.names.filter((name) => this.collections.has(name));
  }

  toData(): Dictionary {
    return fill({}, this.names, (name) => this.singles.get(name) ?? this.collection(name).list());
  }

  toStored(): Dictionary {
    return fill(merge(this.stored), this.names, (name) => {
      const fields = this.singles.get(name);
      return fields ? { fields } : this.collection(name).toStored();
    });
  }

  /** For a name that is known to be a collection's. */
  collection(name: string): Collection {
    return this.collections.get(name)!;
  }

  private addData(name: string, value: unknown, fail: Fail): void {
    const where = `data.${name}`;
    if (/^\.{0,2}$|\//.test(name)) {
      fail(`data has the name ${describe(name)}, which cannot be one segment of a URL`);
    } else if (isArray(value)) {
      this.collections.set(name, Collection.fromData(ID_KEY, where, value, fail));
    } else if (isPlainObject(value)) {
      this.singles.set(name, asRecord(where, value, fail));
    } else {
      fail(`${where} must be an array or a plain object, got ${describe(value)}`);
    }
  }

  private addStored(name: string, isCollection: boolean, fail: Fail): void {
    const where = `data.${name}`;
    const stored = this.stored[name];
    if (isCollection)
      this.collections.set(name, Collection.fromStored(ID_KEY, where, stored, fail));
    else this.singles.set(name, asRecord(`${where}.fields`, ownField(stored, 'fields'), fail));
  }
}
