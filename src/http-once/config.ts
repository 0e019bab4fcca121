import type { IRequestConfig } from 'angular';
import {
  badArgument,
  check,
  DURATION,
  either,
  FLAG,
  FUNCTION,
  kind,
  type Kind,
  NUMBER,
  OBJECT,
  STRING,
} from '../util/args';
import { deepCopy } from '../util/deep-copy';
import { type FullRetryPolicy, readRetryPolicy } from '../work/retry';
import type { Runtime } from '../work/runtime';
import {
  type Callback,
  type Dictionary,
  isNumber,
  isPlainObject,
  isPromised,
} from '../util/values';
import { WRITTEN_URL } from './invalidate-on-write';
import type { HttpOnceConfig, HttpOnceDefaults } from './types';

export const WHERE = '$httpOnce';

/** One call's options: checked, with defaults filled in, and apart from the caller's own object. */
export interface CallConfig extends HttpOnceConfig {
  method: string;
  select?: Callback;
  retry: FullRetryPolicy;
}

/** The options that are ours to act on, not `$http`'s. */
const OWN_OPTIONS: Dictionary<Kind> = {
  ttl: DURATION,
  force: FLAG,
  key: STRING,
  copy: FLAG,
  retry: either(NUMBER, OBJECT),
  select: either(STRING, FUNCTION),
  timeout: either(
    kind('a promise', (value) => value === null || isPromised(value)),
    DURATION,
  ),
};

export function readConfig(
  runtime: Runtime,
  defaults: HttpOnceDefaults,
  target: unknown,
  options?: object,
): CallConfig {
  const given = {
    ...runtime.readOptions(WHERE, options),
    ...(isPlainObject(target) ? target : { url: target }),
  } as CallConfig;
  const config: CallConfig = runtime.readOptions(WHERE, given, OWN_OPTIONS, defaults);
  const retry = config.retry || 0;
  check(
    WHERE,
    'url',
    (runtime.get('$sce') as { valueOf(value: unknown): unknown }).valueOf(config.url),
    STRING,
  );
  config.method = String(config.method || 'GET').toUpperCase();
  config.retry = readRetryPolicy(runtime, WHERE, isNumber(retry) ? { retries: retry } : retry);
  try {
    config.select = config.select && (runtime.get('$parse')(config.select as never) as Callback);
  } catch (error) {
    badArgument(WHERE, 'select: ' + (error as string));
  }
  return config;
}

/**
 * A config for `$http` that shares nothing changeable with `config`. `$http` reads it a tick later
 * and interceptors edit it, so the caller's own could stop matching the key or be changed.
 */
export function toHttpConfig(config: object): IRequestConfig {
  const httpConfig: Dictionary = { ...config, cache: false };
  for (const name in httpConfig) {
    if (name in OWN_OPTIONS || name === 'cancelOn') delete httpConfig[name];
    if (/^(params|data|headers)$/.test(name)) httpConfig[name] = deepCopy(httpConfig[name]);
  }
  httpConfig[WRITTEN_URL] = false;
  return httpConfig as unknown as IRequestConfig;
}
