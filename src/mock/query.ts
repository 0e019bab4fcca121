import type { Dictionary } from '../util/values';
import { badRequest, decode } from './bad-request';
import { comparable, fieldReader } from './fields';
import { containsText, filterByField } from './filters';

type Query = Map<string, string[]>;

export interface Page {
  records: Dictionary[];
  /** How many records matched, when the query asked for only a part of them. */
  total?: number;
}

/** `_` and `callback` are what jQuery and JSONP add. */
const NOT_A_FIELD = /^(q|_sort|_order|_page|_limit|_start|_end|_|callback)$/;
const DEFAULT_PAGE_SIZE = 10;

function parseQuery(url: string): Query {
  const query: Query = new Map();
  const text = /^[^?#]*\??([^#]*)/.exec(url)![1];
  text.split('&').forEach((pair) => {
    const [name, ...value] = pair.replace(/\+/g, ' ').split('=').map(decode);
    if (name) query.set(name, (query.get(name) || []).concat(value.join('=')));
  });
  return query;
}

function wholeNumber(query: Query, name: string): number | undefined {
  const text = query.get(name)?.[0];
  if (!text) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw badRequest(`${name} must be a whole number, got ${JSON.stringify(text)}`);
}

function commaList(query: Query, name: string): string[] {
  const text = query.get(name)?.join();
  return text ? text.split(',') : [];
}

/** Ascending, with `null` and then missing values last. */
function compare(a: unknown, b: unknown): number {
  const rank = (value: unknown): number => (value === undefined ? 2 : value === null ? 1 : 0);
  if (rank(a) || rank(b)) return rank(a) - rank(b);
  return comparable(a) > comparable(b) ? 1 : comparable(a) < comparable(b) ? -1 : 0;
}

function sort(records: Dictionary[], query: Query): Dictionary[] {
  const readers = commaList(query, '_sort').map(fieldReader);
  const descending = commaList(query, '_order').map((order) => {
    if (/^(asc|desc|)$/i.test(order)) return /desc/i.test(order);
    throw badRequest(`_order must be asc or desc, got ${JSON.stringify(order)}`);
  });
  if (!readers.length) return records;
  return records
    .map((record, position) => ({ record, position, keys: readers.map((read) => read(record)) }))
    .sort((a, b) => {
      for (let index = 0; index < readers.length; index++) {
        const order = compare(a.keys[index], b.keys[index]);
        if (order) return descending[index] ? -order : order;
      }
      return a.position - b.position;
    })
    .map(({ record }) => record);
}

function slice(records: Dictionary[], query: Query): Page {
  const [page, limit, start = 0, end] = ['_page', '_limit', '_start', '_end'].map((name) =>
    wholeNumber(query, name),
  );
  const part = (from: number, to: number): Page => ({
    records: records.slice(from, to),
    total: records.length,
  });
  if (page !== undefined) {
    const size = limit || DEFAULT_PAGE_SIZE;
    return part(((page || 1) - 1) * size, (page || 1) * size);
  }
  if (end !== undefined) return part(start, end);
  return limit === undefined ? { records } : part(start, start + limit);
}

/** Answers the query in `url` as json-server 0.17 does. It moves references, and copies no record. */
export function runQuery(everyRecord: Dictionary[], url: string): Page {
  const query = parseQuery(url);
  const text = query.get('q')?.[0].toLowerCase();
  let records = text ? everyRecord.filter((record) => containsText(record, text)) : everyRecord;
  query.forEach((wanted, parameter) => {
    if (NOT_A_FIELD.test(parameter)) return;
    records = filterByField(records, everyRecord, parameter, wanted);
  });
  return slice(sort(records, query), query);
}
