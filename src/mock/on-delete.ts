import type { Dictionary } from '../util/values';
import type { Database } from './database';
import { parentIdIn, targetFinder } from './foreign-keys';
import { addToGroup, firstSeen } from './groups';
import { refusal } from './refusal';
import type { MockOnDelete } from './types';

/** A record, and the name of its collection. */
interface Row {
  name: string;
  record: Dictionary;
}

/** One pass over the database, however many generations are then asked for. */
function childrenByParent(database: Database): Map<Dictionary, Row[]> {
  const targetOf = targetFinder(database.collectionNames);
  const children = new Map<Dictionary, Row[]>();
  database.collections.forEach((collection, name) => {
    collection.list().forEach((record) => {
      Object.keys(record).forEach((field) => {
        const target = targetOf(field);
        const id = target && parentIdIn(record, field);
        const parent = id && database.collection(target).find(id);
        if (parent && parent !== record) addToGroup(children, parent, { name, record });
      });
    });
  });
  return children;
}

function removeAlone(database: Database, { name, record }: Row): void {
  database.collection(name).remove(record);
}

function restrict(database: Database, row: Row): void {
  const child = childrenByParent(database).get(row.record)?.[0];
  if (!child) return removeAlone(database, row);
  const label = ({ name, record }: Row): string =>
    `${name}/${database.collection(name).idOf(record)}`;
  throw refusal(409, `${label(row)} cannot be deleted while ${label(child)} refers to it`);
}

/** A loop, not a recursion: a thread of replies can be long, and can be a ring. */
function cascade(database: Database, row: Row): void {
  const children = childrenByParent(database);
  const isFirst = firstSeen<Dictionary>();
  const doomed = [row];
  for (let next = doomed.pop(); next; next = doomed.pop()) {
    if (!isFirst(next.record)) continue;
    removeAlone(database, next);
    children.get(next.record)?.forEach((child) => doomed.push(child));
  }
}

/** The ways to remove a record, named for what becomes of its children. */
export const ON_DELETE: Record<MockOnDelete, (database: Database, row: Row) => void> = {
  cascade,
  restrict,
  keep: removeAlone,
};
