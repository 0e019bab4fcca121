import type { Call } from '../http-once/call';
import { badArgument, check, DURATION, FLAG, FUNCTION, type Kind, STRING } from '../util/args';
import { type Dictionary, isFunction, isPlainObject } from '../util/values';
import type { CancelOptions } from '../work/types';
import type { QueryClient } from './client';
import type { LiveOptions, PagesOptions, QueryDefaults } from './types';

/** One live query's own options, with defaults filled in. */
export interface Settings extends LiveOptions, CancelOptions {
  idKey: string;
  next?: PagesOptions<unknown, unknown>['next'];
  /** Checks what the request gave, and makes a call of it that nobody else can change. */
  callFor(target: unknown): Call;
}

const KINDS: Dictionary<Kind> = {
  refreshOnFocus: FLAG,
  refreshOnReconnect: FLAG,
  interval: DURATION,
  keepPrevious: FLAG,
  debounce: DURATION,
  idKey: STRING,
  items: STRING,
  load: FUNCTION,
};

export function readDefaults(
  { runtime, utils }: QueryClient,
  given: QueryDefaults,
  standard: QueryDefaults,
): QueryDefaults {
  const { ttl, retry } = utils.optionKinds;
  const kinds = {
    ttl: ttl!,
    retry: retry!,
    refreshOnFocus: FLAG,
    refreshOnReconnect: FLAG,
    idKey: STRING,
  };
  const defaults = runtime.readOptions('$query', given, kinds, standard);
  utils.readRetry('$query', defaults.retry);
  return defaults;
}

export type ReadSettings = (request: unknown, options: object | undefined) => Settings;

export function createReadSettings(
  { http, runtime, utils }: QueryClient,
  defaults: QueryDefaults,
  where: string,
  required: Dictionary<Kind> = {},
): ReadSettings {
  const ownKinds: Dictionary<Kind> = {
    ...KINDS,
    ...required,
    cancelOn: utils.optionKinds.cancelOn!,
  };
  const checkOptions = utils.createOptionsCheck(
    where,
    { ...utils.optionKinds, ...ownKinds },
    runtime.warnUnknown,
  );
  const isOwn = (name: string): boolean => Object.keys(ownKinds).indexOf(name) >= 0;

  return (request, options = {}) => {
    const own: Dictionary = {};
    const common: Dictionary = {};
    const sources = [defaults, options, isPlainObject(request) ? request : {}] as Dictionary[];
    sources.forEach((source) => {
      checkOptions(source);
      for (const name in source) {
        const isDefaulted = source[name] === undefined && name in defaults;
        if (!isDefaulted) (isOwn(name) ? own : common)[name] = source[name];
      }
    });
    for (const name in required) check(where, name, own[name], required[name]);
    const settings = own as unknown as Settings;

    settings.callFor = (target) => {
      const config = { ...common };
      if (!isPlainObject(target)) {
        config.url = target;
      } else if (isFunction(request)) {
        checkOptions(target);
        for (const name in target) {
          if (isOwn(name))
            badArgument(where, `${name} belongs in the options, not in what the request gives`);
          if (target[name] !== undefined || !(name in defaults)) config[name] = target[name];
        }
      }
      return utils.snapshotOf({ ...http.calls.readChecked(where, config), load: settings.load });
    };
    return settings;
  };
}
