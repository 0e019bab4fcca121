import type { IHttpHeadersGetter } from 'angular';
import { type Dictionary, isString } from './values';

/** By lower-case name. Headers of one name are joined, as `$http` joins them. */
export function parseHeaders(text: unknown): Dictionary<string> {
  const headers = Object.create(null) as Dictionary<string>;
  for (const line of isString(text) ? text.split('\n') : []) {
    const colon = line.indexOf(':');
    if (colon <= 0) continue;
    const name = line.slice(0, colon).trim().toLowerCase();
    const value = line.slice(colon + 1).trim();
    headers[name] = name in headers ? `${headers[name]}, ${value}` : value;
  }
  return headers;
}

/** The `headers` function of a response. `read` returns them by lower-case name. */
export function headersGetter(read: () => Dictionary<string>): IHttpHeadersGetter {
  return ((name?: string) => {
    if (!name) return { ...read() };
    const value = read()[name.toLowerCase()];
    return isString(value) ? value : null;
  }) as IHttpHeadersGetter;
}
