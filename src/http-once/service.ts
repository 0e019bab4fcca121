import type { IPromise } from 'angular';
import { extend } from '../core/angular';
import { check } from '../core/args';
import { deepCopy } from '../core/deep-copy';
import { timeoutStatus } from '../core/internals';
import type { Runtime } from '../core/runtime';
import { createStore } from '../core/store';
import type { UrlMatch } from '../core/types';
import { matchesUrl, URL_MATCH } from '../core/url-match';
import { isString } from '../core/values';
import { createWork, onTimeout, step } from '../core/work';
import { type CallConfig, readConfig, toHttpConfig, WHERE } from './config';
import { createIdentify } from './identity';
import { createPlainKeys } from './plain-keys';
import { type Response, send, type SharedRequest } from './shared-request';
import type { HttpOnce, HttpOnceDefaults, HttpOnceStats } from './types';

/** What a caller wants of an answer. */
const DATA = 0;
const RESPONSE = 1;
type View = typeof DATA | typeof RESPONSE;

/** A response that no server sent, in the shape that `$http` gives. */
function localResponse(
  config: CallConfig,
  data: unknown,
  status: number,
  statusText: string,
  xhrStatus: string,
): Response {
  const headers = (name?: string): unknown => (name ? null : {});
  return { data, status, headers, config: toHttpConfig(config), statusText, xhrStatus } as Response;
}

function dataFor(config: CallConfig, response: Response): unknown {
  const data = config.copy ? deepCopy(response.data) : response.data;
  return config.select ? config.select(data) : data;
}

export function createHttpOnce(runtime: Runtime, defaults: HttpOnceDefaults): HttpOnce {
  const $http = runtime.get('$http');
  const store = createStore<SharedRequest>(defaults.capacity);
  const read = (target: unknown, options?: object): CallConfig =>
    readConfig(runtime, defaults, target, options);
  const identify = createIdentify(runtime, $http);
  const plainKeyOf = createPlainKeys($http, (url) => identify(read(url)).key);
  const requestFor = (config: CallConfig): SharedRequest => extend(identify(config), { plain: [] });
  let hits = 0;
  let misses = 0;

  function ask(view: View, target: unknown, options?: object): IPromise<unknown> {
    const config = read(target, options);
    const fresh = requestFor(config);
    const { timeout } = config;
    const caller = createWork(runtime, config);
    onTimeout(caller, timeout, () =>
      caller.reject(localResponse(config, null, -1, '', timeoutStatus(timeout))),
    );
    if (caller.ended) return caller.promise;

    const request = (!config.force && store.get(fresh.key, config.ttl)) || fresh;
    if (request === fresh) {
      misses++;
      send(runtime, $http, store, identify, request, config);
    } else {
      hits++;
    }

    if (!(config.cancelOn || timeout || config.select || config.copy)) {
      if (request.plain[view]) return request.plain[view];
      request.plain[view] = caller.promise;
    }

    function deliver(): void {
      const data = dataFor(config, request.response!);
      caller.resolve(view === RESPONSE ? extend({}, request.response, { data }) : data);
    }

    if (request.enlist) request.enlist(caller, deliver);
    else step(caller, deliver);
    return caller.promise;
  }

  function $httpOnce(target: unknown, options?: object): IPromise<unknown> {
    // The commonest call, a repeat with no options, skips reading a config and computing a key.
    const request =
      options === undefined &&
      !defaults.copy &&
      isString(target) &&
      store.get(plainKeyOf(target), defaults.ttl);
    const shared = request && request.plain[DATA];
    if (!shared) return ask(DATA, target, options);
    hits++;
    return shared;
  }

  $httpOnce.response = (target: unknown, options?: object): IPromise<unknown> =>
    ask(RESPONSE, target, options);

  $httpOnce.peek = (target: unknown, options?: object): unknown => {
    const config = read(target, options);
    const request = store.peek(identify(config).key, config.ttl);
    return request && request.response && dataFor(config, request.response);
  };

  $httpOnce.put = (target: unknown, data: unknown, options?: object): void => {
    const config = read(target, options);
    const request = store.add(requestFor(config));
    request.response = localResponse(
      config,
      config.copy ? deepCopy(data) : data,
      200,
      'OK',
      'complete',
    );
    store.keep(request);
  };

  $httpOnce.invalidate = (match: UrlMatch): void => {
    check(WHERE, 'match', match, URL_MATCH);
    store.dropWhere((request) => matchesUrl(match, request.url));
  };

  $httpOnce.clear = store.clear;
  $httpOnce.stats = (): HttpOnceStats => ({ hits, misses, size: store.answers.size });

  return $httpOnce as HttpOnce;
}
