import type { IHttpService } from 'angular';
import { canonical, contentKey } from '../util/content-key';
import type { Runtime } from '../work/runtime';
import { spell, type Spelt } from '../util/url';
import { type Callback, type Dictionary, isFunction, isString } from '../util/values';
import { type CallConfig, WHERE } from './config';

export interface Identity extends Spelt {
  /** The same for two calls exactly when they are the same request. */
  key: string;
}

export function createIdentify(
  runtime: Runtime,
  $http: IHttpService,
): (config: CallConfig) => Identity {
  const functionIds = new WeakMap<object, number>();
  let functionCount = 0;

  function idsOf(transforms: unknown): unknown[] {
    return ([] as object[]).concat((transforms as object) || []).map((transform) => {
      if (!functionIds.has(transform)) functionIds.set(transform, functionCount++);
      return functionIds.get(transform);
    });
  }

  /** The headers as `$http` will merge them: later ones win, in any case, and functions are called. */
  function headersOf(config: CallConfig): Dictionary {
    const defaults = $http.defaults.headers as Dictionary<Dictionary | undefined>;
    const headers: Dictionary = {};
    [defaults.common, defaults[config.method.toLowerCase()], config.headers].forEach((group) => {
      for (const name in group) headers[name.toLowerCase()] = group[name];
    });
    for (const name in headers) {
      const header = headers[name];
      const value = isFunction(header) ? header({ ...config }) : header;
      headers[name] = value == null ? undefined : String(value);
    }
    return headers;
  }

  return (config) => {
    const { key, params } = config;
    const settings = { ...$http.defaults, ...config };
    const serializer = settings.paramSerializer;
    const serialize = (isString(serializer) ? runtime.get(serializer) : serializer) as Callback;
    // Comparing the query as it is sent makes `{id: 1}` and `{id: '1'}` one request.
    const query = serialize(key === undefined ? canonical(WHERE, params, 1) : params) as string;
    let url = String(config.url);
    if (query) url += (url.indexOf('?') < 0 ? '?' : '&') + query;

    const parts =
      key === undefined
        ? [
            config.method,
            url,
            config.data,
            config.responseType || '',
            !!(config.withCredentials === undefined ? $http.defaults : config).withCredentials,
            idsOf(settings.transformRequest),
            idsOf(settings.transformResponse),
            headersOf(config),
          ]
        : [key];
    return { ...spell(url), key: contentKey(WHERE, parts) };
  };
}
