import type { RequestKey } from '../cache/request-key';
import type { SentRequest } from '../http-tap/backend';
import type { TappedRequest } from '../http-tap/tap';
import { decodeComponent, isRelative, type NormalizedUrl, normalizeUrl } from '../util/url';
import { type Dictionary, isFunction, isString } from '../util/values';
import type { Rule } from './rules';

export interface SharedKey extends RequestKey {
  readonly isShared: true;
  readonly ttl: number;
  readonly keepOnWrite: boolean;
}

/** Whether a request has a cache of its own, or needs an XHR of its own. */
export function isLeftAlone(request: TappedRequest, hasDefaultCache: boolean): boolean {
  const { body, headers, method, responseType } = request;
  const config = request.config as Dictionary | undefined;
  if (!config || config.cache !== undefined || (hasDefaultCache && method === 'GET')) return true;
  if (config.eventHandlers || config.uploadEventHandlers) return true;
  // ng-file-upload reaches the XHR through a header whose value is a function.
  for (const name in headers) if (isFunction(headers[name])) return true;
  return method === 'JSONP' || responseType === 'document' || !(body == null || isString(body));
}

function nameOf(param: string): string {
  return decodeComponent(param.split('=', 1)[0].replace(/\+/g, ' '));
}

/** The URL without the parameters that the rule ignores. */
export function significantUrl(sentUrl: NormalizedUrl, { ignoreParams }: Rule): NormalizedUrl {
  if (ignoreParams.length === 0) return sentUrl;
  const url = sentUrl.url.replace(/\?([^#]*)/, (_query, params: string) => {
    const kept = params.split('&').filter((param) => ignoreParams.indexOf(nameOf(param)) < 0);
    return kept.length ? `?${kept.join('&')}` : '';
  });
  return normalizeUrl(url);
}

function headerLines({ headers }: SentRequest, { ignoreHeaders }: Rule): string[] {
  const lines: string[] = [];
  for (const name in headers) {
    const lowerCase = name.toLowerCase();
    if (headers[name] !== undefined && ignoreHeaders.indexOf(lowerCase) < 0)
      lines.push(`${lowerCase}:${headers[name]}`);
  }
  return lines.sort();
}

/** The same for two requests exactly when all but their URLs is, and `target` is equal too. */
export function hashOf(request: SentRequest, rule: Rule, user: string, target: unknown): string {
  return `share${JSON.stringify([
    rule.index,
    user,
    request.method,
    target,
    headerLines(request, rule),
    request.body,
    request.responseType || '',
    !!request.withCredentials,
  ])}`;
}

export function sharedKeyOf(
  request: SentRequest,
  rule: Rule,
  user = '',
  sentUrl = normalizeUrl(request.url),
): SharedKey {
  const { url, address } = significantUrl(sentUrl, rule);
  return {
    url,
    address,
    hash: hashOf(request, rule, user, isRelative(url) ? [url, address] : url),
    name: undefined,
    user,
    headers: undefined,
    isShared: true,
    ttl: rule.ttl,
    keepOnWrite: rule.keepOnWrite,
  };
}
