import { type Dictionary, fill } from '../util/values';
import type { Database } from './database';
import { merge } from './fields';
import { keyNamed, keyTo, parentIdIn, targetFinder } from './foreign-keys';
import { addToGroup, firstSeen } from './groups';
import type { Query } from './query-string';

/** A field that a response adds to each record. */
interface Join {
  field: string;
  valueFor(record: Dictionary): unknown;
}

/** As in json-server, a collection that does not exist gives empty lists. */
function embed(database: Database, name: string, childName: string): Join {
  const parents = database.collection(name);
  const key = keyTo(name);
  const children = new Map<string | undefined, Dictionary[]>();
  database.collections
    .get(childName)
    ?.list()
    .forEach((child) => addToGroup(children, parentIdIn(child, key), child));
  return {
    field: childName,
    valueFor: (record) => children.get(String(parents.idOf(record))) ?? [],
  };
}

function expand(database: Database, field: string, parentName: string): Join {
  const parents = database.collection(parentName);
  const key = keyNamed(field);
  return {
    field,
    valueFor(record): unknown {
      const id = parentIdIn(record, key);
      return id === undefined ? undefined : parents.find(id);
    },
  };
}

function takeNames(query: Query, parameter: string): string[] {
  const names = query.get(parameter) ?? [];
  query.delete(parameter);
  return names.filter(Boolean).filter(firstSeen());
}

/** Takes `_embed` and `_expand` out of `query`, and returns what adds them to a record of `name`. */
export function takeJoins(
  database: Database,
  name: string,
  query: Query,
): (record: Dictionary) => Dictionary {
  const joins = takeNames(query, '_embed').map((childName) => embed(database, name, childName));
  const targetOf = targetFinder(database.collectionNames);
  takeNames(query, '_expand').forEach((field) => {
    const parentName = targetOf(keyNamed(field));
    if (parentName) joins.push(expand(database, field, parentName));
  });
  if (!joins.length) return (record) => record;
  const fields = joins.map(({ field }) => field);
  return (record) => fill(merge(record), fields, (_, index) => joins[index].valueFor(record));
}
