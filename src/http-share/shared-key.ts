import type { RequestKey } from '../cache/request-key';
import type { TappedRequest } from '../http-tap/tap';
import { isRelative, type NormalizedUrl, normalizeUrl } from '../util/url';
import { type Dictionary, isFunction, isString } from '../util/values';
import type { Rule } from './rules';

export interface SharedKey extends RequestKey {
  readonly isShared: true;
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
  const name = param.split('=')[0].replace(/\+/g, ' ');
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

function withoutParams(url: string, names: string[]): string {
  return url.replace(/\?([^#]*)/, (_query, params: string) => {
    const kept = params.split('&').filter((param) => names.indexOf(nameOf(param)) < 0);
    return kept.length ? `?${kept.join('&')}` : '';
  });
}

function headerLines({ headers }: TappedRequest, { ignoreHeaders }: Rule): string[] {
  const lines: string[] = [];
  for (const name in headers) {
    const lowerCase = name.toLowerCase();
    if (headers[name] !== undefined && ignoreHeaders.indexOf(lowerCase) < 0)
      lines.push(`${lowerCase}:${headers[name]}`);
  }
  return lines.sort();
}

export function sharedKeyOf(
  request: TappedRequest,
  sentUrl: NormalizedUrl,
  rule: Rule,
  user: string,
): SharedKey {
  const { ignoreParams, keepOnWrite } = rule;
  const { url, address } = ignoreParams.length
    ? normalizeUrl(withoutParams(sentUrl.url, ignoreParams))
    : sentUrl;
  const hash = `share${JSON.stringify([
    rule.index,
    user,
    url,
    isRelative(url) && address,
    headerLines(request, rule),
    request.body,
    request.responseType || '',
    !!request.withCredentials,
  ])}`;
  return {
    url,
    address,
    hash,
    name: undefined,
    user,
    headers: undefined,
    isShared: true,
    keepOnWrite,
  };
}
