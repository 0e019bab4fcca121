import { type Dictionary, isString } from '../util/values';
import { comparable, fieldReader } from './fields';
import { containsText, filterByField } from './filters';
import { firstSeen } from './groups';
import type { ParamNames } from './param-names';
import type { Query } from './query-string';
import { badRequest } from './refusal';

export interface Selection {
  records: Dictionary[];
  /** How many records matched, before paging. */
  total: number;
  /** Whether the query asked for only a part of the matches. */
  isPart: boolean;
  /** Which page that was, and the last that has records, where it asked by `_page`. */
  page?: { current: number; last: number };
}

/** `_` and `callback` are what jQuery and JSONP add. */
const NOT_A_FIELD = /^(q|_sort|_order|_page|_limit|_start|_end|_|callback)$/;
const DEFAULT_PAGE_SIZE = 10;

function wholeNumber(query: Query, name: string, names: ParamNames): number | undefined {
  const text = query.get(name)?.[0];
  if (!text) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw badRequest(`${names.appNameOf(name)} must be a whole number, got ${JSON.stringify(text)}`);
}

function commaList(query: Query, name: string): string[] {
  const text = query.get(name)?.join();
  return text ? text.split(',') : [];
}

/** Ascending, with numbers before words, and `null` and then missing values last. */
function compare(a: unknown, b: unknown): number {
  const rank = (value: unknown): number => (value === undefined ? 2 : value === null ? 1 : 0);
  if (rank(a) || rank(b)) return rank(a) - rank(b);
  const left = comparable(a);
  const right = comparable(b);
  if (left < right) return -1;
  if (left >= right) return left > right ? 1 : 0;
  // A word and a number. As equals, their order would depend on the browser's way of sorting.
  return isString(left) ? 1 : -1;
}

function sort(
  records: Dictionary[],
  query: Query,
  isField: (path: string) => boolean,
  names: ParamNames,
): Dictionary[] {
  const descending = commaList(query, '_order').map((order) => {
    if (/^(asc|desc|)$/i.test(order)) return /desc/i.test(order);
    throw badRequest(
      `${names.appNameOf('_order')} must be asc or desc, got ${JSON.stringify(order)}`,
    );
  });
  // A repeated or unknown field breaks no tie, and would cost a key for every record.
  const isFirst = firstSeen<string>();
  const fields = commaList(query, '_sort')
    .map((path, index) => ({ path, direction: descending[index] ? -1 : 1 }))
    .filter(({ path }) => isFirst(path) && isField(path));
  if (!fields.length) return records;
  const readers = fields.map(({ path }) => fieldReader(path));
  return records
    .map((record, position) => ({ record, position, keys: readers.map((read) => read(record)) }))
    .sort((a, b) => {
      for (let index = 0; index < fields.length; index++) {
        const order = compare(a.keys[index], b.keys[index]);
        if (order) return order * fields[index].direction;
      }
      return a.position - b.position;
    })
    .map(({ record }) => record);
}

function slice(records: Dictionary[], query: Query, names: ParamNames): Selection {
  const [page, limit, start = 0, end] = ['_page', '_limit', '_start', '_end'].map((name) =>
    wholeNumber(query, name, names),
  );
  const total = records.length;
  const part = (from: number, to: number): Selection => ({
    records: records.slice(from, to),
    total,
    isPart: true,
  });
  if (page !== undefined) {
    const size = limit || DEFAULT_PAGE_SIZE;
    const current = page || 1;
    const last = Math.ceil(total / size);
    return { ...part((current - 1) * size, current * size), page: { current, last } };
  }
  if (end !== undefined) return part(start, end);
  return limit === undefined ? { records, total, isPart: false } : part(start, start + limit);
}

/** Runs a query as json-server 0.17 does. It moves references, and copies no record. */
export function runQuery(
  candidates: Dictionary[],
  query: Query,
  isField: (path: string) => boolean,
  names: ParamNames,
): Selection {
  const text = query.get('q')?.[0].toLowerCase();
  let records = text ? candidates.filter((record) => containsText(record, text)) : candidates;
  query.forEach((wanted, parameter) => {
    if (NOT_A_FIELD.test(parameter)) return;
    records = filterByField(records, isField, parameter, wanted);
  });
  return slice(sort(records, query, isField, names), query, names);
}
