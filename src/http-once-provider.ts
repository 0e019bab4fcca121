// Puts together the tap, the cache and `share`, each when it is first needed.
import type { IHttpProvider, IServiceProvider, auto } from 'angular';
import { BrowserCache } from './cache/browser-cache';
import { Cache } from './cache/cache';
import { PendingWrites } from './cache/pending-writes';
import { CachedHttp } from './http-once/cached-http';
import { WHERE } from './http-once/call';
import { DEFAULTS, readDefaults } from './http-once/defaults';
import { readHttpDefaults } from './http-once/http-defaults';
import { invalidatingOnWrite } from './http-once/invalidate-on-write';
import { RunningLoads } from './http-once/running-loads';
import { createHttpOnce } from './http-once/service';
import type { HttpOnceProvider, ShareSetting } from './http-once/types';
import { createUtils } from './http-once/utils';
import { Share } from './http-share/share';
import { HttpTap } from './http-tap/tap';
import { FIRST_RELEASE, INTERNALS, type Internals, RELEASE, throwMixedReleases } from './internals';
import { check, either, FLAG, FUNCTION } from './util/args';
import { RUNTIME } from './util/service-names';
import { noop } from './util/values';
import type { Runtime } from './work/runtime';

/** What the other entries of the first release inject. */
const RETIRED_SERVICES = ['$qUtilsCache', '$qUtilsWire'];

export function createHttpOnceProvider(
  providers: auto.IInjectorService,
): HttpOnceProvider & IServiceProvider {
  const $httpProvider = providers.get<IHttpProvider>('$httpProvider');
  const tap = new HttpTap(providers);
  const pendingWrites = new PendingWrites();
  let parts: ReturnType<typeof createParts> | undefined;
  let http: CachedHttp | undefined;
  let stopWatchingWrites = noop;

  const share = new Share(tap, $httpProvider.defaults, () => ({
    ...getParts(tap.runtime),
    pendingWrites,
  }));

  function createParts(
    runtime: Runtime,
  ): Pick<CachedHttp, 'browserCache' | 'cache' | 'defaults' | 'loads'> {
    const defaults = readDefaults(runtime, provider.defaults);
    return {
      defaults,
      cache: new Cache(runtime.clock, defaults.capacity, defaults.maxSize!),
      browserCache: new BrowserCache(runtime),
      loads: new RunningLoads(),
    };
  }

  function getParts(runtime: Runtime): ReturnType<typeof createParts> {
    return (parts ??= createParts(runtime));
  }

  function getCachedHttp(runtime: Runtime): CachedHttp {
    if (http) return http;
    const httpDefaults = readHttpDefaults(runtime.get('$http'), $httpProvider);
    http = new CachedHttp({ ...getParts(runtime), runtime, tap, httpDefaults });
    warnIfTooLate();
    return http;
  }

  function warnIfTooLate(): void {
    if (!http || tap.isInstalled) return;
    const warn = (problem: string): void =>
      http!.runtime.warnOnce(
        `[$qUtils:late] ${WHERE}: ${problem}, as $http was made without qUtils. Load qUtils when the app starts`,
      );
    if (tap.interceptors.tracesWrites) warn('invalidateOnWrite sees no write');
    if (share.isOn) warn('share sees no request');
  }

  function setShare(setting: ShareSetting): void {
    share.set(setting);
    warnIfTooLate();
  }

  function createInternals(runtime: Runtime): Internals {
    return {
      release: RELEASE,
      runtime,
      tap,
      share,
      pendingWrites,
      utils: createUtils(runtime),
      getCache: () => getParts(runtime).cache,
      getCachedHttp: () => getCachedHttp(runtime),
    };
  }

  const provider: HttpOnceProvider & IServiceProvider = {
    defaults: { ...DEFAULTS },

    invalidateOnWrite(setting): typeof provider {
      check(WHERE, 'invalidateOnWrite', setting, either(FLAG, FUNCTION));
      stopWatchingWrites();
      tap.interceptors.tracesWrites = !!setting;
      if (setting) {
        const getCache = (): Cache | undefined => parts?.cache;
        const also = setting === true ? undefined : setting;
        stopWatchingWrites = tap.listen(invalidatingOnWrite(tap, pendingWrites, getCache, also));
      }
      warnIfTooLate();
      return provider;
    },

    share(setting): typeof provider {
      setShare(setting);
      return provider;
    },

    $get: [RUNTIME, (runtime: Runtime) => createHttpOnce(getCachedHttp(runtime), setShare)],
  };

  const $provide = providers.get<auto.IProvideService>('$provide');
  $provide.factory(INTERNALS, [RUNTIME, createInternals]);
  for (const name of RETIRED_SERVICES)
    $provide.factory(name, [() => throwMixedReleases('An entry', FIRST_RELEASE, RELEASE)]);
  return provider;
}
