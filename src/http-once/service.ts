import type { IPromise } from 'angular';
import { check } from '../util/args';
import { deepCopy } from '../util/deep-copy';
import { timeoutStatus } from '../util/internals';
import { URL_MATCH, type UrlMatch, urlMatcher } from '../util/url';
import { isString } from '../util/values';
import type { Runtime } from '../work/runtime';
import { onTimeout } from '../work/timers';
import { createWork, onEnd, step } from '../work/work';
import type { Cache } from './cache';
import { type CallConfig, readConfig, toHttpConfig, WHERE } from './config';
import type { Outcome, Response, SharedPromises } from './flight';
import { createPlainKeys } from './plain-keys';
import type { HttpOnce, HttpOnceStats } from './types';

/** What a caller wants of an answer. */
type Shape = keyof SharedPromises;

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

export function createHttpOnce(runtime: Runtime, cache: Cache): HttpOnce {
  const { answers, defaults, identify } = cache;
  const read = (target: unknown, options?: object): CallConfig =>
    readConfig(runtime, defaults, target, options);
  const plainKeyOf = createPlainKeys(runtime.get('$http'), (url) => identify(read(url)).key);
  let hits = 0;
  let misses = 0;

  function ask<Result>(shape: Shape, target: unknown, options?: object): IPromise<Result> {
    const config = read(target, options);
    const identity = identify(config);
    const { timeout } = config;
    const caller = createWork<Result>(runtime, config);
    onTimeout(caller, timeout, () =>
      caller.reject(localResponse(config, null, -1, '', timeoutStatus(timeout))),
    );
    if (caller.ended) return caller.promise;

    const found = config.force
      ? undefined
      : (answers.get(identity.key, config.ttl) ?? cache.flightFor(identity));
    if (found) hits++;
    else misses++;
    const source = found ?? cache.send(identity, config);

    if (!(config.cancelOn || timeout || config.select || config.copy)) {
      const shared = source.promises[shape];
      if (shared) return shared as IPromise<Result>;
      source.promises[shape] = caller.promise;
    }

    function deliver(outcome: Outcome): void {
      if (!outcome.answer) return caller.reject(outcome.failure);
      const { response } = outcome.answer;
      step(caller, () => {
        const data = dataFor(config, response);
        caller.resolve(shape === 'response' ? { ...response, data } : data);
      });
    }

    if ('join' in source) onEnd(caller, source.join(deliver));
    else deliver({ answer: source });
    return caller.promise;
  }

  function $httpOnce<Result>(target: unknown, options?: object): IPromise<Result> {
    // The commonest call, a repeat with no options, skips reading a config and computing a key.
    const isPlain = options === undefined && !defaults.copy && isString(target);
    const shared = isPlain && answers.get(plainKeyOf(target), defaults.ttl)?.promises.data;
    if (!shared) return ask('data', target, options);
    hits++;
    return shared as IPromise<Result>;
  }

  $httpOnce.response = <Result>(target: unknown, options?: object): IPromise<Result> =>
    ask('response', target, options);

  $httpOnce.peek = <Result>(target: unknown, options?: object): Result | undefined => {
    const config = read(target, options);
    const answer = answers.peek(identify(config).key, config.ttl);
    return answer && (dataFor(config, answer.response) as Result);
  };

  $httpOnce.put = (target: unknown, data: unknown, options?: object): void => {
    const config = read(target, options);
    const stored = config.copy ? deepCopy(data) : data;
    cache.put(identify(config), localResponse(config, stored, 200, 'OK', 'complete'));
  };

  $httpOnce.invalidate = (match: UrlMatch): void => {
    check(WHERE, 'match', match, URL_MATCH);
    cache.invalidate(urlMatcher(match));
  };

  $httpOnce.clear = (): void => cache.clear();
  $httpOnce.stats = (): HttpOnceStats => ({ hits, misses, size: answers.size });

  return $httpOnce;
}
