import type { IHttpProvider, IServiceProvider, auto } from 'angular';
import { check, DURATION, FLAG, LIMIT } from '../util/args';
import { afterConfig } from '../util/decorate';
import { CACHE, RUNTIME } from '../util/service-names';
import { DEFAULT_CAPACITY } from '../util/store';
import type { Runtime } from '../work/runtime';
import { Cache } from './cache';
import { WHERE } from './config';
import { interceptWrites } from './invalidate-on-write';
import { createHttpOnce } from './service';
import type { HttpOnce, HttpOnceProvider } from './types';

export function createHttpOnceProvider(
  providers: auto.IInjectorService,
): HttpOnceProvider & IServiceProvider {
  let service: HttpOnce | undefined;
  let invalidating = false;

  const provider: HttpOnceProvider & IServiceProvider = {
    defaults: { ttl: Infinity, copy: false, capacity: DEFAULT_CAPACITY },

    invalidateOnWrite(enabled: boolean): typeof provider {
      check(WHERE, 'invalidateOnWrite', enabled, FLAG);
      invalidating = enabled;
      afterConfig(providers, () => {
        interceptWrites(providers.get<IHttpProvider>('$httpProvider'), (isOutdated) => {
          if (invalidating && service) service.invalidate(isOutdated);
        });
      });
      return provider;
    },

    $get: [
      RUNTIME,
      CACHE,
      (runtime: Runtime, cache: Cache): HttpOnce => (service = createHttpOnce(runtime, cache)),
    ],
  };

  providers.get<auto.IProvideService>('$provide').factory(CACHE, [
    RUNTIME,
    (runtime: Runtime): Cache =>
      new Cache(
        runtime,
        runtime.readOptions(WHERE, provider.defaults, {
          ttl: DURATION,
          copy: FLAG,
          capacity: LIMIT,
        }),
      ),
  ]);
  return provider;
}
