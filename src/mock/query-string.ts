import { decode } from './encoding';
import { addToGroup } from './groups';

/** The values of each parameter. */
export type Query = Map<string, string[]>;

/** The `name=value` pairs of a URL, as they were written. */
export function pairsIn(url: string): string[] {
  return /^[^?#]*\??([^#]*)/.exec(url)![1].split('&');
}

export function parsePair(pair: string): [name: string, value: string] {
  const [, name, value] = /^([^=]*)=?([^]*)/.exec(pair.replace(/\+/g, ' '))!;
  return [decode(name), decode(value)];
}

/** Undoes `$httpParamSerializerJQLike`: `id[]` and `id[0]` are `id`, and `a[b]` is `a.b`. */
export function withoutBrackets(name: string): string {
  return name.replace(/\[\d*\]$/, '').replace(/\[([^[\]]+)\]/g, '.$1');
}

/** A name that `isField` knows is taken as it is, brackets and all. */
export function parseQuery(url: string, isField?: (name: string) => boolean): Query {
  const written: Query = new Map();
  pairsIn(url).forEach((pair) => {
    const [name, value] = parsePair(pair);
    if (name) addToGroup(written, name, value);
  });
  const query: Query = new Map();
  written.forEach((values, name) => {
    const plainName = /\]$/.test(name) && !isField?.(name) ? withoutBrackets(name) : name;
    values.forEach((value) => addToGroup(query, plainName, value));
  });
  return query;
}
