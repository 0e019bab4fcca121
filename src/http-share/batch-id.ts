import type { SentRequest } from '../http-tap/backend';
import { decodeComponent, normalizeUrl, originOf, pathnameOf } from '../util/url';
import { type Dictionary, fill } from '../util/values';
import type { Rule } from './rules';
import { hashOf, significantUrl } from './shared-key';

/** What a GET of one record contributes to a batch. */
export interface BatchId {
  /** The same for the requests that differ only in their id. */
  readonly group: string;
  /** Decoded. */
  readonly id: string;
  /** The other names of the path, encoded. */
  readonly params: Dictionary<string>;
}

/** Nothing, for a request that no batch can take. */
export function batchIdOf(request: SentRequest, rule: Rule, user = ''): BatchId | undefined {
  const isJson = /^(|json|text)$/.test(String(request.responseType ?? ''));
  if (!rule.batch || request.method !== 'GET' || !isJson) return undefined;
  const { address } = significantUrl(normalizeUrl(request.url), rule);
  if (/\?[^#]/.test(address)) return undefined;
  const pathname = pathnameOf(address);
  const patterns = rule.paths!;
  const pattern = patterns.filter((each) => each.match(pathname))[0];
  const values = pattern.match(pathname)!.slice(1).map(decodeComponent);
  const id = values.pop()!;
  return {
    group: hashOf(request, rule, user, [originOf(address), patterns.indexOf(pattern), values]),
    id,
    params: fill({}, pattern.names.slice(0, -1), (_name, at) => encodeURIComponent(values[at])),
  };
}
