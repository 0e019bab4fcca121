import type { MemoNode } from './memo';
import { type Dictionary, isArray, isPlainObject } from './values';

const LIST = {};
const FIELDS = {};
const DATE = {};
const END = {};

/** Deeper data may be cyclic, and larger data would crowd the rest out of a memo. */
const DEEPEST = 6;
const MOST_ITEMS = 100;

function followList<T>(
  start: MemoNode<T>,
  list: unknown[],
  depth: number,
): MemoNode<T> | undefined {
  if (list.length > MOST_ITEMS) return undefined;
  let node: MemoNode<T> | undefined = start.follow(LIST);
  for (let index = 0; node && index < list.length; index++) {
    // It may be a hole, which `$http` sends differently.
    node = list[index] === undefined ? undefined : followData(node, list[index], depth);
  }
  return node?.follow(END);
}

function followFields<T>(
  start: MemoNode<T>,
  fields: Dictionary,
  depth: number,
): MemoNode<T> | undefined {
  let node: MemoNode<T> | undefined = start.follow(FIELDS);
  for (const name in fields) {
    node = followData(node.follow(name), fields[name], depth);
    if (!node) return undefined;
  }
  return node.follow(END);
}

/** Follows what JSON can hold, and dates. Returns `undefined` for anything else. */
export function followData<T>(
  start: MemoNode<T>,
  value: unknown,
  depth = 0,
): MemoNode<T> | undefined {
  if (typeof value !== 'object' || value === null)
    return typeof value === 'function' || typeof value === 'symbol'
      ? undefined
      : start.follow(value);
  if (depth > DEEPEST) return undefined;
  if (value instanceof Date) return start.follow(DATE).follow(value.getTime());
  if ((value as Dictionary).toJSON !== undefined) return undefined;
  if (isArray(value)) return followList(start, value, depth + 1);
  return isPlainObject(value) ? followFields(start, value, depth + 1) : undefined;
}
