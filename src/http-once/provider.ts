import type { IHttpProvider, IServiceProvider, auto } from 'angular';
import { check, DURATION, FLAG, LIMIT, readOptions } from '../core/args';
import { afterConfig } from '../core/decorate';
import { RUNTIME, type Runtime } from '../core/runtime';
import { DEFAULT_CAPACITY } from '../core/store';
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
      (runtime: Runtime): HttpOnce =>
        (service = createHttpOnce(
          runtime,
          readOptions(WHERE, provider.defaults, { ttl: DURATION, copy: FLAG, capacity: LIMIT }),
        )),
    ],
  };
  return provider;
}
