import type { CachedHttp } from '../../http-once/cached-http';
import type { Utils } from '../../http-once/utils';
import type { Call } from '../../http-once/call';
import type { Internals } from '../../internals';
import { badArgument, either, FUNCTION, kind, type Kind, STRING } from '../../util/args';
import { type Dictionary, isFunction, isPlainObject } from '../../util/values';
import type { CancelOptions } from '../../work/types';
import type { QueryBehavior } from '../fetch/behavior';
import type { MachineOptions } from '../fetch/query-machine';
import type { QueryDefaults } from '../types';

/** The options that belong to one live query and not to its request, with defaults filled in. */
export interface ObserverOptions extends MachineOptions, CancelOptions {
  /** Checks a result of the request function, and makes a call of it that the app cannot change later. */
  callFor(target: unknown): Call;
}

/** What makes a kind of live query. */
export interface QueryKind {
  /** The function's name, for error messages. */
  readonly where: string;
  /** The options that only this kind has, and how each is checked. */
  readonly optionKinds?: Dictionary<Kind>;
  /** Gets the live query's options, including those of `optionKinds`. */
  createBehavior(options: object): QueryBehavior;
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

/** The options of a live query that have a default on the provider. */
function defaultedKinds({ kinds: { FLAG, OBJECT } }: Utils): Dictionary<Kind> {
  return {
    refreshOnFocus: FLAG,
    refreshOnReconnect: FLAG,
    idKey: STRING,
    keepStale: FLAG,
    backgroundConfig: OBJECT,
    trackRows: FLAG,
  };
}

/** The options that every kind of live query has, and that are no part of its request. */
function commonKinds(utils: Utils): Dictionary<Kind> {
  const { DURATION, FLAG } = utils.kinds;
  return {
    ...defaultedKinds(utils),
    interval: either(
      DURATION,
      kind('false or a function', (value) => value === false || isFunction(value)),
    ),
    keepPrevious: FLAG,
    debounce: DURATION,
    items: STRING,
    load: FUNCTION,
    cancelOn: utils.optionKinds.cancelOn!,
  };
}

/** What to use in place of each option of TanStack Query. Without a warning, it would silently go into the config. */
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
  return {}.hasOwnProperty.call(table, name);
}

export function readDefaults({ runtime, utils }: Internals, given: QueryDefaults): QueryDefaults {
  const { ttl, retry } = utils.optionKinds;
  const kinds = { ttl: ttl!, retry: retry!, ...defaultedKinds(utils), onError: FUNCTION };
  const defaults = runtime.readOptions('$query', given, kinds, DEFAULTS);
  utils.readRetry('$query', defaults.retry);
  return defaults;
}

interface Services {
  readonly defaults: QueryDefaults;
  readonly http: CachedHttp;
  readonly utils: Utils;
}

export type OptionsReader = (request: unknown, options: object | undefined) => ObserverOptions;

/** Returns a function that checks a live query's options, and separates them from its request's. */
export function createOptionsReader(
  { defaults: given, http, utils }: Services,
  { where, optionKinds, createBehavior }: QueryKind,
): OptionsReader {
  const { runtime } = http;
  const defaults = { ...given };
  delete defaults.onError;
  const ownKinds = { ...commonKinds(utils), ...optionKinds };
  const checkKinds = utils.createOptionsCheck(
    where,
    { ...utils.optionKinds, ...ownKinds },
    runtime.warnUnknown,
  );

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
    const ofRequest: Dictionary = {};
    const sources = [defaults, options, isPlainObject(request) ? request : {}] as Dictionary[];
    sources.forEach((source) => {
      checkOptions(source);
      for (const name in source) {
        const isDefaulted = source[name] === undefined && name in defaults;
        if (!isDefaulted) (hasOwn(ownKinds, name) ? own : ofRequest)[name] = source[name];
      }
    });
    const observerOptions = own as unknown as ObserverOptions;
    observerOptions.behavior = createBehavior(own);

    observerOptions.callFor = (target) => {
      const config = { ...ofRequest };
      if (!isPlainObject(target)) {
        config.url = target;
      } else if (isFunction(request)) {
        checkOptions(target);
        for (const name in target) {
          if (hasOwn(ownKinds, name))
            badArgument(where, `${name} belongs in the options, not in what the request returns`);
          if (target[name] !== undefined || !(name in defaults)) config[name] = target[name];
        }
      }
      return utils.snapshotOf({
        ...http.calls.readChecked(where, config),
        load: observerOptions.load,
      });
    };
    return observerOptions;
  };
}
