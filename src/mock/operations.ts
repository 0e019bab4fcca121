import { describe } from '../util/args';
import type { Dictionary } from '../util/values';
import type { Action } from './actions';
import { type Collection, type Id, isId } from './collection';
import { encode, wellFormed } from './encoding';
import { fieldFinder, merge, withField } from './fields';
import { parentIdIn } from './foreign-keys';
import type { Reply } from './http';
import { copyJson, parseBody } from './json';
import { pagingHeaders } from './paging-headers';
import type { ParamNames } from './param-names';
import { runQuery } from './query';
import { parseQuery, type Query } from './query-string';
import { badRequest, Refusal, refusal } from './refusal';
import type { MockCrudOptions } from './types';

/** What being part of a database adds to a collection. */
export interface Relations {
  /** Takes `_embed` and `_expand` out of `query`, and returns what adds them to a record. */
  takeJoins(query: Query): (record: Dictionary) => Dictionary;
  remove(record: Dictionary): void;
}

/** The record that a nested URL starts from, which need not exist. */
export interface Parent {
  collection: Collection;
  id: string;
  /** The field by which its children point to it. */
  key: string;
}

export interface Setting extends Pick<
  MockCrudOptions<Dictionary>,
  'envelope' | 'invalidStatus' | 'notFound' | 'validate' | 'wrap'
> {
  /** A new record's `Location` is this, its id and the suffix. */
  itemPath: string;
  suffix: string;
  paramNames: ParamNames;
  relations?: Relations;
  parent?: Parent;
}

/** What each route does to a collection. Whatever refuses a request does so before any change. */
export class Operations {
  constructor(
    private collection: Collection,
    private setting: Setting,
  ) {}

  list(url: string): Reply {
    const { envelope, paramNames, parent, relations } = this.setting;
    const everyRecord = this.collection.list();
    const isField = fieldFinder(everyRecord);
    const query = paramNames.toStandard(parseQuery(url, isField));
    const join = relations?.takeJoins(query);
    // The parent in the path wins, as it does over a body.
    if (parent) query.delete(parent.key);
    const candidates = parent ? everyRecord.filter((each) => this.belongs(each)) : everyRecord;
    const selection = runQuery(candidates, query, isField, paramNames);
    const records = join ? selection.records.map(join) : selection.records;
    const body = envelope ? envelope(copyJson(records), { total: selection.total }) : records;
    return [200, body, pagingHeaders(url, selection, paramNames.appNameOf('_page'))];
  }

  createOrMerge(body: unknown): Reply {
    const { itemPath, suffix } = this.setting;
    const ownedFields = this.keyToParent();
    const fields = parseBody(body, this.setting.wrap);
    const id = this.idFor(fields);
    if (this.collection.find(id)) return this.merge(id, body);
    const record = this.save(withField(merge(fields, ownedFields), this.collection.idKey, id));
    return [201, this.wrapped(record), { Location: `${itemPath}/${encode(String(id))}${suffix}` }];
  }

  read(id: Id, url: string): Reply {
    const record = this.find(id);
    const join = this.setting.relations?.takeJoins(parseQuery(url));
    return [200, this.wrapped(join ? join(record) : record)];
  }

  merge(id: Id, body: unknown): Reply {
    const record = this.find(id);
    return this.update(record, merge(record, parseBody(body, this.setting.wrap)));
  }

  replace(id: Id, body: unknown): Reply {
    return this.update(this.find(id), parseBody(body, this.setting.wrap));
  }

  remove(id: Id): Reply {
    const record = this.find(id);
    (this.setting.relations ?? this.collection).remove(record);
    return [200, this.wrapped(record)];
  }

  act(id: Id, action: Action, url: string, body: unknown): Reply {
    const record = this.find(id);
    return this.update(record, merge(record, action.fieldsFor(copyJson(record), url, body)));
  }

  private wrapped(record: Dictionary): Dictionary {
    const { wrap } = this.setting;
    return wrap === undefined ? record : withField({}, wrap, record);
  }

  private belongs(record: Dictionary): boolean {
    const { parent } = this.setting;
    return !parent || parentIdIn(record, parent.key) === parent.id;
  }

  private find(id: Id): Dictionary {
    const record = this.collection.find(id);
    if (record && this.belongs(record)) return record;
    const { notFound, parent } = this.setting;
    if (notFound !== undefined) throw new Refusal(404, notFound);
    const under = parent ? ` and ${parent.key} ${parent.id}` : '';
    throw refusal(404, `no record has ${this.collection.idKey} ${id}${under}`);
  }

  /** The field that ties a new record to the parent in the URL, with the type of its id. */
  private keyToParent(): Dictionary {
    if (!this.setting.parent) return {};
    const { collection, id, key } = this.setting.parent;
    const record = collection.find(id);
    if (!record) throw refusal(404, `no record has ${collection.idKey} ${id}`);
    return withField({}, key, collection.idOf(record));
  }

  private idFor(fields: Dictionary): Id {
    const { collection } = this;
    const id = collection.idOf(fields);
    if (id === undefined) {
      if (!collection.find(collection.nextId())) return collection.nextId();
      throw badRequest(`no number is left for a new ${collection.idKey}: send one`);
    }
    if (!isId(id)) {
      throw badRequest(`${collection.idKey} must be a string or a number, got ${describe(id)}`);
    }
    if (wellFormed(String(id)) !== String(id)) {
      throw badRequest(`${collection.idKey} has half of a surrogate pair, which no URL can hold`);
    }
    return id;
  }

  /** What the URL says of a record wins over the body: its id, and its parent's. */
  private update(old: Dictionary, fields: Dictionary): Reply {
    const { idKey } = this.collection;
    const { parent } = this.setting;
    const owned = parent ? withField(fields, parent.key, old[parent.key]) : fields;
    return [200, this.wrapped(this.save(withField(owned, idKey, old[idKey])))];
  }

  private save(record: Dictionary): Dictionary {
    const objection = this.setting.validate?.(copyJson(record));
    if (objection) throw new Refusal(this.setting.invalidStatus ?? 400, objection);
    this.collection.save(record);
    return record;
  }
}
