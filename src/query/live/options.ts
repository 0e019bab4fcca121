import type { CachedHttp } from '../../http-once/cached-http';
import type { Utils } from '../../http-once/utils';
import type { Call } from '../../http-once/call';
import type { Internals } from '../../internals';
import {
  badArgument,
  check,
  DURATION,
  either,
  FLAG,
  FUNCTION,
  kind,
  type Kind,
  OBJECT,
  STRING,
} from '../../util/args';
import { type Dictionary, isFunction, isPlainObject } from '../../util/values';
import type { CancelOptions } from '../../work/types';
import type { LiveOptions, PagesOptions, QueryDefaults } from '../types';

/** One live query's own options, with defaults filled in. */
export interface Settings extends LiveOptions, CancelOptions {
  idKey: string;
  trackRows: boolean;
  next?: PagesOptions<unknown, unknown>['next'];
  /** Checks what the request returned, and makes a call of it that nobody else can change. */
  callFor(target: unknown): Call;
}

export const DEFAULTS: QueryDefaults = {
  ttl: 5000,
  refreshOnFocus: true,
  refreshOnReconnect: true,
  idKey: 'id',
  retry: undefined,
  keepStale: false,
  backgroundConfig: undefined,
  trackRows: true,
  onError: undefined,
};

/** The options of our own that have a default on the provider. */
const DEFAULTED_KINDS = {
  refreshOnFocus: FLAG,
  refreshOnReconnect: FLAG,
  idKey: STRING,
  keepStale: FLAG,
  backgroundConfig: OBJECT,
  trackRows: FLAG,
};

const KINDS: Dictionary<Kind> = {
  ...DEFAULTED_KINDS,
  interval: either(
    DURATION,
    kind('false or a function', (value) => value === false || isFunction(value)),
  ),
  keepPrevious: FLAG,
  debounce: DURATION,
  items: STRING,
  load: FUNCTION,
};

/** What to use for an option of TanStack Query, which would else be handed to interceptors unseen. */
const INSTEAD_OF: Dictionary<string> = {
  enabled: 'a request function that returns something falsy',
  staleTime: 'ttl',
  gcTime: '$httpOnceProvider.defaults.capacity',
  cacheTime: '$httpOnceProvider.defaults.capacity',
  refetchInterval: 'interval',
  refetchOnWindowFocus: 'refreshOnFocus',
  refetchOnReconnect: 'refreshOnReconnect',
  refetchOnMount: 'ttl or force',
  initialData: '$httpOnce.put',
  placeholderData: 'keepPrevious',
  keepPreviousData: 'keepPrevious',
  queryKey: 'url and params, or key',
  queryFn: 'load',
  retryDelay: 'retry: {minTimeout}',
  getNextPageParam: 'next',
  initialPageParam: 'params',
  onSuccess: 'promise',
  onError: 'error, or $queryProvider.defaults.onError',
};

function hasOwn(table: Dictionary, name: string): boolean {
  return Object.prototype.hasOwnProperty.call(table, name);
}

export function readDefaults({ runtime, utils }: Internals, given: QueryDefaults): QueryDefaults {
  const { ttl, retry } = utils.optionKinds;
  const kinds = { ttl: ttl!, retry: retry!, ...DEFAULTED_KINDS, onError: FUNCTION };
  const defaults = runtime.readOptions('$query', given, kinds, DEFAULTS);
  utils.readRetry('$query', defaults.retry);
  return defaults;
}

interface Services {
  readonly defaults: QueryDefaults;
  readonly http: CachedHttp;
  readonly utils: Utils;
}

export type ReadSettings = (request: unknown, options: object | undefined) => Settings;

export function createReadSettings(
  { defaults: given, http, utils }: Services,
  where: string,
  required: Dictionary<Kind> = {},
): ReadSettings {
  const { runtime } = http;
  const defaults = { ...given };
  delete defaults.onError;
  const ownKinds: Dictionary<Kind> = {
    ...KINDS,
    ...required,
    cancelOn: utils.optionKinds.cancelOn!,
  };
  const checkKinds = utils.createOptionsCheck(
    where,
    { ...utils.optionKinds, ...ownKinds },
    runtime.warnUnknown,
  );
  const isOwn = (name: string): boolean => hasOwn(ownKinds, name);

  function checkOptions(options: Dictionary): void {
    checkKinds(options);
    for (const name in options) {
      if (hasOwn(INSTEAD_OF, name))
        runtime.warnOnce(
          `[$qUtils:unknown] ${where}: unknown option "${name}"; use ${INSTEAD_OF[name]}`,
        );
    }
  }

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
            badArgument(where, `${name} belongs in the options, not in what the request returns`);
          if (target[name] !== undefined || !(name in defaults)) config[name] = target[name];
        }
      }
      return utils.snapshotOf({ ...http.calls.readChecked(where, config), load: settings.load });
    };
    return settings;
  };
}
