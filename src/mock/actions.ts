import { describe } from '../util/args';
import { type Dictionary, isPlainObject } from '../util/values';
import { BadRequest, badRequest } from './bad-request';
import { type Collection, type Id, isId, merge } from './collection';
import { runQuery } from './query';
import type { MockCrudOptions } from './types';

export type Answer = [status: number, body: unknown, headers?: Dictionary<string>];

export function copyJson<T>(value: T): T {
  return JSON.parse(JSON.stringify(value)) as T;
}

function parseRecord(body: unknown): Dictionary {
  let record: unknown;
  try {
    record = JSON.parse(body as string);
  } catch {
    throw badRequest(`the body must be a JSON object, got ${describe(body)}, which is not JSON`);
  }
  if (isPlainObject(record)) return record;
  throw badRequest(`the body must be a JSON object, got ${describe(record)}`);
}

/** What each route does to a collection. */
export class Actions {
  constructor(
    public collection: Collection,
    private itemPath: string,
    private options: MockCrudOptions<Dictionary>,
  ) {}

  list(url: string): Answer {
    const { records, total } = runQuery(this.collection.list(), url);
    return [200, records, total === undefined ? {} : { 'X-Total-Count': String(total) }];
  }

  createOrMerge(body: unknown): Answer {
    const { collection } = this;
    const fields = parseRecord(body);
    const id = collection.idOf(fields) ?? collection.nextId();
    if (!isId(id)) {
      throw badRequest(`${collection.idKey} must be a string or a number, got ${describe(id)}`);
    }
    if (collection.find(id)) return this.merge(id, body);
    const location = `${this.itemPath}/${encodeURIComponent(id)}`;
    return [201, this.save(fields, id), { Location: location }];
  }

  read(id: Id): Answer {
    return this.withRecord(id, (record) => record);
  }

  merge(id: Id, body: unknown): Answer {
    return this.withRecord(id, (record) =>
      this.save(merge(record, parseRecord(body)), this.collection.idOf(record)),
    );
  }

  replace(id: Id, body: unknown): Answer {
    return this.withRecord(id, (record) =>
      this.save(parseRecord(body), this.collection.idOf(record)),
    );
  }

  remove(id: Id): Answer {
    return this.withRecord(id, (record) => {
      this.collection.remove(id);
      return record;
    });
  }

  private withRecord(id: Id, act: (record: Dictionary) => Dictionary): Answer {
    const record = this.collection.find(id);
    if (record) return [200, act(record)];
    const { notFound = { error: `no record has ${this.collection.idKey} ${id}` } } = this.options;
    return [404, notFound];
  }

  private save(fields: Dictionary, id: unknown): Dictionary {
    const record = this.collection.withId(fields, id);
    const refusal = this.options.validate?.(copyJson(record));
    if (refusal) throw new BadRequest(refusal);
    this.collection.save(record);
    return record;
  }
}
