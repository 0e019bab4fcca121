import type { IServiceProvider, auto } from 'angular';
import { isSuccess, isWrite } from '../http-tap/backend';
import { HttpTap, type TapListener } from '../http-tap/tap';
import {
  FIRST_RELEASE,
  INTERNALS,
  type Internals,
  RELEASE,
  throwMixedReleases,
} from '../internals';
import { check, DURATION, FLAG, LIMIT } from '../util/args';
import { RUNTIME } from '../util/service-names';
import { DEFAULT_CAPACITY } from '../util/store';
import type { Runtime } from '../work/runtime';
import { Cache } from './cache';
import { CachedHttp } from './cached-http';
import { RETRY, retryPolicyOf, WHERE } from './call';
import { createHttpOnce } from './service';
import type { HttpOnceDefaults, HttpOnceProvider } from './types';
import { createUtils } from './utils';

const DEFAULTS = {
  ttl: Infinity,
  staleIfError: 0,
  retry: 0,
  copy: false,
  capacity: DEFAULT_CAPACITY,
};
const KINDS = { ttl: DURATION, staleIfError: DURATION, retry: RETRY, copy: FLAG, capacity: LIMIT };

/** What the entries of the first release inject. */
const RETIRED_SERVICES = ['$qUtilsCache', '$qUtilsWire'];

export function createHttpOnceProvider(
  providers: auto.IInjectorService,
): HttpOnceProvider & IServiceProvider {
  const tap = new HttpTap(providers);
  let http: CachedHttp | undefined;
  let stopWatchingWrites: (() => void) | undefined;

  const watchWrite: TapListener = ({ method, url, trace }) => {
    if (!isWrite(method) || trace?.hooks) return undefined;
    const invalidation = { written: [trace?.url ?? url, url] };
    const ended = http?.cache.expect([invalidation]);
    return ([status]) => {
      ended?.();
      if (isSuccess(status)) http?.cache.invalidate(invalidation);
    };
  };

  function warnIfWritesAreUnseen(): void {
    if (!http || !tap.interceptors.tracesWrites || tap.isInstalled) return;
    http.runtime
      .get('$log')
      .warn(
        `[$qUtils:late] ${WHERE}: invalidateOnWrite sees no write, as $http was made without qUtils. Load qUtils when the app starts`,
      );
  }

  function createInternals(runtime: Runtime): Internals {
    function getCachedHttp(): CachedHttp {
      if (http) return http;
      const defaults: HttpOnceDefaults = runtime.readOptions(
        WHERE,
        provider.defaults,
        KINDS,
        DEFAULTS,
      );
      retryPolicyOf(runtime, defaults.retry);
      http = new CachedHttp(runtime, tap, new Cache(defaults.capacity), defaults);
      warnIfWritesAreUnseen();
      return http;
    }
    const getCache = (): Cache => getCachedHttp().cache;
    return { release: RELEASE, runtime, tap, utils: createUtils(runtime), getCache, getCachedHttp };
  }

  const provider: HttpOnceProvider & IServiceProvider = {
    defaults: { ...DEFAULTS },

    invalidateOnWrite(enabled: boolean): typeof provider {
      check(WHERE, 'invalidateOnWrite', enabled, FLAG);
      stopWatchingWrites?.();
      tap.interceptors.tracesWrites = enabled;
      if (enabled) {
        tap.interceptors.activate();
        stopWatchingWrites = tap.listen(watchWrite);
      }
      warnIfWritesAreUnseen();
      return provider;
    },

    $get: [INTERNALS, (internals: Internals) => createHttpOnce(internals.getCachedHttp())],
  };

  const $provide = providers.get<auto.IProvideService>('$provide');
  $provide.factory(INTERNALS, [RUNTIME, createInternals]);
  for (const name of RETIRED_SERVICES)
    $provide.factory(name, [() => throwMixedReleases('An entry', FIRST_RELEASE, RELEASE)]);
  return provider;
}
