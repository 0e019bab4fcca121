import type { IPromise } from 'angular';
import { check, FUNCTION } from '../util/args';
import { deepCopy } from '../util/deep-copy';
import { ageOf } from '../util/age';
import { URL_MATCH, type UrlMatch } from '../util/url';
import { isObject } from '../util/values';
import type { Runtime } from '../work/runtime';
import { createWork, onEnd, step } from '../work/work';
import type { Cache } from './cache';
import { type Call, WHERE } from './call';
import { type Answer, Flight, type Outcome, type SharedPromises } from './flight';
import type { Identity } from './identity';
import { localResponse, OK, onCallerTimeout } from './response';
import type { HttpOnce, HttpOnceStats } from './types';

/** What a caller wants of an answer. */
type Shape = keyof SharedPromises;

function dataFor({ copy, select }: Call, { response }: Answer): unknown {
  const data = copy ? deepCopy(response.data) : response.data;
  return select ? select(data) : data;
}

export function createHttpOnce(runtime: Runtime, cache: Cache): HttpOnce {
  const { answers, identifier } = cache;
  const { read } = cache.calls;

  function ask<Result>(shape: Shape, call: Call): IPromise<Result> {
    const identity = identifier.identify(call);
    const { cancelOn, force, timeout } = call.options;
    if (force || isObject(timeout) || (cancelOn && runtime.lifetime(cancelOn).hasEnded())) {
      return askAsWork(shape, call, identity);
    }
    // A stored answer leaves nothing to cancel, so it needs no unit of work.
    const shared =
      !call.select && !call.copy && answers.get(identity.key, call.ttl)?.promises[shape];
    if (!shared) return askAsWork(shape, call, identity);
    cache.hits++;
    return shared as IPromise<Result>;
  }

  function findOrSend(call: Call, identity: Identity): Answer | Flight {
    const found = call.options.force
      ? undefined
      : (answers.get(identity.key, call.ttl) ??
        cache.freshlyRestored(identity, call) ??
        cache.flightFor(identity));
    if (found) {
      cache.hits++;
      if (found instanceof Flight) found.callers++;
      return found;
    }
    cache.outdate(identity, call);
    return cache.send(identity, call);
  }

  function mayShare(call: Call, source: Answer | Flight): boolean {
    const { cancelOn, timeout } = call.options;
    if (call.select || call.copy) return false;
    if (!(source instanceof Flight)) return true;
    return !cancelOn && !timeout && call.staleIfError === cache.defaults.staleIfError;
  }

  function staleAnswer(call: Call, identity: Identity): Answer | undefined {
    const { staleIfError } = call;
    const answer = staleIfError > 0 ? cache.lastAnswer(identity, call) : undefined;
    return answer && ageOf(answer.arrivedAt) <= staleIfError ? answer : undefined;
  }

  function askAsWork<Result>(shape: Shape, call: Call, identity: Identity): IPromise<Result> {
    const caller = createWork<Result>(runtime, call.options);
    onCallerTimeout(caller, call, caller.reject);
    if (caller.ended) return caller.promise;

    function deliver(outcome: Outcome): void {
      const answer = outcome.isOutage ? staleAnswer(call, identity) : outcome.answer;
      if (!answer) return caller.reject(outcome.failure);
      step(caller, () => {
        const data = dataFor(call, answer);
        caller.resolve(shape === 'response' ? { ...answer.response, data } : data);
      });
    }

    const source = findOrSend(call, identity);
    if (mayShare(call, source)) {
      const shared = source.promises[shape];
      if (shared) {
        caller.resolve();
        return shared as IPromise<Result>;
      }
      source.promises[shape] = caller.promise;
    }
    if (source instanceof Flight) onEnd(caller, source.join(deliver));
    else deliver({ answer: source });
    return caller.promise;
  }

  function $httpOnce<Result>(target: unknown, options?: object): IPromise<Result> {
    return ask('data', read(target, options));
  }

  $httpOnce.response = <Result>(target: unknown, options?: object): IPromise<Result> =>
    ask('response', read(target, options));

  $httpOnce.peek = <Result>(target: unknown, options?: object): Result | undefined => {
    const call = read(target, options);
    const identity = identifier.identify(call);
    const answer = answers.peek(identity.key, call.ttl) ?? cache.freshlyRestored(identity, call);
    return answer && (dataFor(call, answer) as Result);
  };

  $httpOnce.put = (target: unknown, data: unknown, options?: object): void => {
    const call = read(target, options);
    cache.put(
      identifier.identify(call),
      call,
      localResponse(call, call.copy ? deepCopy(data) : data, OK),
    );
  };

  $httpOnce.invalidate = (match: UrlMatch): void => {
    check(WHERE, 'match', match, URL_MATCH);
    cache.invalidate({ match });
  };

  $httpOnce.varyBy = (who: () => unknown): (() => void) => {
    check(WHERE, 'varyBy', who, FUNCTION);
    return identifier.varyBy(who);
  };

  $httpOnce.clear = (): void => cache.clear();
  $httpOnce.stats = (): HttpOnceStats => ({
    hits: cache.hits,
    misses: cache.misses,
    size: answers.size,
  });

  return $httpOnce;
}
