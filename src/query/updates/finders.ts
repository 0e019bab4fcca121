// The ways in which an edit finds its records in the data of a response.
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

/** What a visitor returns to take a record out of its list. */
export const REMOVED = {};

/** What a finder returns for data of the wrong shape, such as an object where a list belongs. */
export const WRONG_SHAPE = {};

/** Gets a record and its id, and returns the record that is to take its place. */
export type Visitor = (record: unknown, id: string | undefined) => unknown;

/** Visits the records in some data, and returns the data with the results in their places. */
export type Finder = (data: unknown, visit: Visitor, layout: Layout, utils: Utils) => unknown;

/** Visits the data as a whole, for `show.update`. */
export const inWhole: Finder = (data, visit) => visit(data, '');

/** Visits each row of a list, which may be in an envelope. */
export const inList: Finder = (data, visit, layout, utils) => {
  const list = itemsIn(data, layout);
  if (!isArray(list)) return WRONG_SHAPE;
  const edited = list
    .map((record) => visit(record, idOf(record, layout.idKey)))
    .filter((record) => record !== REMOVED);
  return withItems(utils, data, edited, layout);
};

/** The one record of a response, which may be in an envelope. */
export function recordIn(data: unknown, layout: Layout): unknown {
  const wrapped = itemsIn(data, layout);
  return isRecord(wrapped) ? wrapped : data;
}

/** Visits the one record of a response. */
export const inRecord: Finder = (data, visit, layout, utils) => {
  const record = recordIn(data, layout);
  if (!isRecord(record)) return WRONG_SHAPE;
  return record === data ? visit(data, '') : withItems(utils, data, visit(record, ''), layout);
};

/** Visits objects at any depth, for `show.merge`. An object's id is made of the fields that `where` names. */
export function anywhere(where: Where): { find: Finder; id: string } {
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
      // A cycle that leads back here gets the unchanged object.
      results.set(value, value);
      let result: unknown = mapChildren(utils, value, walk);
      if (value[names[0]] != null) result = visit(result, idIn(value));
      results.set(value, result);
      return result;
    }
    return walk(data);
  };
  return { find, id: idIn(where) };
}

/** Maps the fields of an object or the items of a list. It makes a copy only if a result differs. */
function mapChildren(utils: Utils, object: Dictionary, map: (value: unknown) => unknown): unknown {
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
