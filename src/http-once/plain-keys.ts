import type { IHttpService } from 'angular';
import { DEFAULT_CAPACITY } from '../util/store';
import { type Dictionary, isArray, isFunction, isObject } from '../util/values';

/**
 * Remembers the key of `$httpOnce(url)`, which depends on the URL and `$http.defaults` alone.
 * Apps change those defaults in place, so each call compares them, value by value and without
 * allocating, with the ones last seen.
 */
export function createPlainKeys(
  $http: IHttpService,
  computeKey: (url: string) => string,
): (url: string) => string {
  const keys = new Map<string, string>();
  const seen: unknown[] = [];
  let position = 0;

  function see(value: unknown): void {
    if (seen[position] !== value) {
      seen[position] = value;
      keys.clear();
    }
    position++;
  }

  function seeTransforms(transforms: unknown): void {
    if (isArray(transforms)) transforms.forEach(see);
    see(transforms);
  }

  function seeHeaders(headers: Dictionary | undefined): void {
    for (const name in headers) {
      const value = headers[name];
      see(name);
      // The text of a function or an object can change unseen, and NaN is never what was seen last.
      see(isFunction(value) || isObject(value) ? NaN : value);
    }
    see(headers);
  }

  return (url) => {
    const { defaults } = $http;
    const headers = defaults.headers as Dictionary<Dictionary | undefined>;
    position = 0;
    see(defaults.withCredentials);
    see(defaults.paramSerializer);
    seeTransforms(defaults.transformRequest);
    seeTransforms(defaults.transformResponse);
    seeHeaders(headers.common);
    seeHeaders(headers.get);

    let key = keys.get(url);
    if (!key) {
      if (keys.size > DEFAULT_CAPACITY) keys.clear();
      keys.set(url, (key = computeKey(url)));
    }
    return key;
  };
}
