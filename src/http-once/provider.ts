import type { IServiceProvider, auto } from 'angular';
import { check, DURATION, FLAG, LIMIT } from '../util/args';
import { CACHE, RUNTIME, WIRE } from '../util/service-names';
import { DEFAULT_CAPACITY } from '../util/store';
import type { Runtime } from '../work/runtime';
import { Cache } from './cache';
import { RETRY, retryPolicyOf, WHERE } from './call';
import { createHttpOnce } from './service';
import type { HttpOnceDefaults, HttpOnceProvider } from './types';
import { isSuccess, isWrite, Wire, type WireListener } from './wire';

const DEFAULTS = {
  ttl: Infinity,
  staleIfError: 0,
  retry: 0,
  copy: false,
  capacity: DEFAULT_CAPACITY,
};
const KINDS = { ttl: DURATION, staleIfError: DURATION, retry: RETRY, copy: FLAG, capacity: LIMIT };

export function createHttpOnceProvider(
  providers: auto.IInjectorService,
): HttpOnceProvider & IServiceProvider {
  const wire = new Wire(providers);
  let made: { runtime: Runtime; cache: Cache } | undefined;
  let stopWatchingWrites: (() => void) | undefined;

  const watchWrite: WireListener = ({ method, url, trip }) => {
    if (!isWrite(method) || trip?.passenger) return undefined;
    const invalidation = { written: [trip?.url ?? url, url] };
    const ended = made?.cache.expect([invalidation]);
    return (status) => {
      ended?.();
      if (isSuccess(status)) made?.cache.invalidate(invalidation);
    };
  };

  function warnIfWritesAreUnseen(): void {
    if (!made || !wire.followsWrites || wire.isTapped) return;
    made.runtime
      .get('$log')
      .warn(
        `[$qUtils:late] ${WHERE}: invalidateOnWrite sees no write, as $http was made without qUtils. Load qUtils when the app starts`,
      );
  }

  function createCache(runtime: Runtime): Cache {
    const defaults: HttpOnceDefaults = runtime.readOptions(
      WHERE,
      provider.defaults,
      KINDS,
      DEFAULTS,
    );
    retryPolicyOf(runtime, defaults.retry);
    made = { runtime, cache: new Cache(runtime, wire, defaults) };
    warnIfWritesAreUnseen();
    return made.cache;
  }

  const provider: HttpOnceProvider & IServiceProvider = {
    defaults: { ...DEFAULTS },

    invalidateOnWrite(enabled: boolean): typeof provider {
      check(WHERE, 'invalidateOnWrite', enabled, FLAG);
      stopWatchingWrites?.();
      wire.followsWrites = enabled;
      if (enabled) {
        wire.open();
        stopWatchingWrites = wire.listen(watchWrite);
      }
      warnIfWritesAreUnseen();
      return provider;
    },

    $get: [RUNTIME, CACHE, createHttpOnce],
  };

  const $provide = providers.get<auto.IProvideService>('$provide');
  $provide.value(WIRE, wire);
  $provide.factory(CACHE, [RUNTIME, createCache]);
  return provider;
}
