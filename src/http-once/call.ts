import type { IRequestConfig } from 'angular';
import {
  badArgument,
  check,
  DURATION,
  either,
  FLAG,
  FUNCTION,
  isWhole,
  kind,
  type Kind,
  LIFETIME,
  NUMBER,
  OBJECT,
  STRING,
} from '../util/args';
import { exactCopy } from '../util/deep-copy';
import { createOptionsCheck } from '../util/open-options';
import {
  type Callback,
  type Dictionary,
  isNumber,
  isPlainObject,
  isPromised,
  isString,
} from '../util/values';
import { type FullRetryPolicy, readRetryPolicy, type RetryPolicy } from '../work/retry';
import type { Runtime } from '../work/runtime';
import type { TaskContext } from '../work/types';
import type { HttpOnceDefaults, HttpOnceOptions, RequestUrl } from './types';

export const WHERE = '$httpOnce';

/** One call, checked. */
export interface Call {
  readonly url: RequestUrl;
  /** In upper case. */
  readonly method: string;
  /** Often the caller's own object, to be read during the call and never changed. */
  readonly options: HttpOnceOptions;
  readonly ttl: number;
  readonly staleIfError: number;
  readonly copy: boolean;
  readonly select: Callback | undefined;
  /** Fetches in place of `$http`, for a live query. */
  readonly load?: (config: IRequestConfig, context: TaskContext) => unknown;
  /** Fields for the config that have no part in which request it is. */
  readonly extraConfig?: object;
}

export interface CallReader {
  read(target: unknown, options?: object): Call;
  /** The same for a config whose options `where` has already checked by their kinds. */
  readChecked(where: string, config: Dictionary): Call;
}

export const RETRY = either(NUMBER, OBJECT);

/** The options that are ours to act on, not `$http`'s. */
const OWN_OPTIONS: Dictionary<Kind> = {
  ttl: DURATION,
  staleIfError: DURATION,
  force: FLAG,
  key: STRING,
  copy: FLAG,
  abort: FLAG,
  retry: RETRY,
  select: either(STRING, FUNCTION),
  cancelOn: LIFETIME,
  timeout: either(
    kind('a promise', (value) => value === null || isPromised(value)),
    DURATION,
  ),
};

const HTTP_OPTIONS =
  'url method params data headers responseType withCredentials paramSerializer transformRequest transformResponse eventHandlers uploadEventHandlers xsrfHeaderName xsrfCookieName jsonpCallbackParam';

/** Every option by name. Those of `$http` have no kind: they are its to judge. */
export const OPTION_KINDS: Dictionary<Kind | undefined> = { ...OWN_OPTIONS };
HTTP_OPTIONS.split(' ').forEach((name) => (OPTION_KINDS[name] = undefined));

const NO_OPTIONS: HttpOnceOptions = {};

export function retryPolicyOf(
  runtime: Runtime,
  retry: number | RetryPolicy = 0,
  where = WHERE,
): FullRetryPolicy {
  return readRetryPolicy(runtime, where, isNumber(retry) ? { retries: retry } : retry);
}

export function createCallReader(runtime: Runtime, defaults: HttpOnceDefaults): CallReader {
  const checkOptions = createOptionsCheck(WHERE, OPTION_KINDS, runtime.warnUnknown);

  function parse(where: string, select: string): Callback | undefined {
    try {
      return select ? (runtime.get('$parse')(select) as Callback) : undefined;
    } catch (error) {
      return badArgument(where, `select: ${error}`);
    }
  }

  function checkUrl(where: string, url: unknown): void {
    const $sce = runtime.get('$sce') as { valueOf(value: unknown): unknown };
    check(where, 'url', $sce.valueOf(url), STRING);
  }

  function callTo(where: string, url: unknown, options: HttpOnceOptions): Call {
    const { method, retry, select } = options;
    if (!isString(url)) checkUrl(where, url);
    // A bad policy is refused on a hit too, where nothing else would read it.
    if (retry !== undefined && !isWhole(retry, 0)) retryPolicyOf(runtime, retry, where);
    return {
      url: url as RequestUrl,
      method: method ? String(method).toUpperCase() : 'GET',
      options,
      ttl: options.ttl ?? defaults.ttl,
      staleIfError: options.staleIfError ?? defaults.staleIfError!,
      copy: options.copy ?? defaults.copy,
      select: isString(select) ? parse(where, select) : select,
    };
  }

  return {
    read(target, options): Call {
      if (options !== undefined) checkOptions(options);
      if (isString(target) || !isPlainObject(target))
        return callTo(WHERE, target, options ?? NO_OPTIONS);
      checkOptions(target);
      return callTo(WHERE, target.url, options ? { ...options, ...target } : target);
    },
    readChecked: (where, config) => callTo(where, config.url, config),
  };
}

/**
 * The call, apart from all that its caller may change. `$http` reads a config a tick later and
 * interceptors edit it, so the caller's own could stop matching the request key, or be changed.
 */
export function snapshotOf(call: Call): Call {
  const options: Dictionary = { ...call.options };
  ['params', 'data', 'headers'].forEach((name) => {
    if (name in options) options[name] = exactCopy(options[name]);
  });
  return { ...call, options };
}

/** What `$http` is to see of a call. Its own caches play no part. */
export function httpConfigOf({ url, method, options, extraConfig }: Call): IRequestConfig {
  const config: Dictionary = {};
  for (const name in options) {
    if (!(name in OWN_OPTIONS)) config[name] = (options as Dictionary)[name];
  }
  for (const name in extraConfig) {
    const extra = (extraConfig as Dictionary)[name];
    const isMerged = name === 'headers' || name === 'params';
    config[name] = isMerged ? { ...(config[name] as object), ...(extra as object) } : extra;
  }
  config.url = url;
  config.method = method;
  config.cache = false;
  return config as unknown as IRequestConfig;
}
