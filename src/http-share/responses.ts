import type { IRequestConfig } from 'angular';
import type { Response } from '../cache/cache-entry';
import type { BackendResponse } from '../http-tap/backend';
import { deepCopy } from '../util/deep-copy';
import { headersGetter, parseHeaders } from '../util/headers';
import { isObject, isString, tagOf } from '../util/values';

/** For one caller to keep. Text needs no copy, since each caller parses it. */
export function copyOf(response: BackendResponse): BackendResponse {
  const [status, body, headers, statusText, xhrStatus] = response;
  if (!isObject(body)) return response;
  const blob = body as unknown as Blob;
  const copy = tagOf(body) === 'Blob' ? blob.slice(0, blob.size, blob.type) : deepCopy(body);
  return [status, copy, headers, statusText, xhrStatus];
}

/** In the shape of `$http`'s, before any transform. */
export function responseOf(response: BackendResponse, config: IRequestConfig): Response {
  const [status, data, headerText, statusText, xhrStatus] = response;
  const headers = headersGetter(() => parseHeaders(headerText));
  return { status, data, headers, statusText, xhrStatus, config } as Response;
}

/** The body as JSON, without the prefix that `$http` strips too, or else as it is. */
export function parsedBodyOf([, body]: BackendResponse): unknown {
  try {
    return isString(body) ? JSON.parse(body.replace(/^\)]}',?\n/, '')) : body;
  } catch {
    return body;
  }
}

/** For a retry policy, in the shape of `$http`'s and with its JSON parsed. */
export function failureOf(response: BackendResponse, config: IRequestConfig): Response {
  return { ...responseOf(response, config), data: parsedBodyOf(copyOf(response)) };
}
