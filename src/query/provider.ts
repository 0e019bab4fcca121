import type { IServiceProvider, auto } from 'angular';
import { internalsFor } from '../internals';
import { angular } from '../util/angular';
import { check, FUNCTION } from '../util/args';
import { CLIENT, QueryClient } from './fetch/client';
import { commitWithoutWrite } from './mutation/commit';
import { QueryObserver } from './live/observer';
import { createReadSettings, DEFAULTS, readDefaults, type ReadSettings } from './live/options';
import type { LivePages, Query, QueryProvider, Show } from './types';

function createQuery(client: QueryClient): Query {
  const opener =
    (readSettings: ReadSettings) =>
    <Result>(request: unknown, options?: object): LivePages<Result> => {
      const observer = new QueryObserver(client, readSettings(request, options));
      observer.start(request);
      return observer.live as LivePages<Result>;
    };

  const $query: Query = angular.extend(opener(createReadSettings(client, '$query')), {
    pages: opener(createReadSettings(client, '$query.pages', { next: FUNCTION })),
    commit(describe: (show: Show) => unknown): void {
      check('$query.commit', 'its argument', describe, FUNCTION);
      commitWithoutWrite(client, describe);
    },
  });
  return Object.defineProperty($query, 'fetching', { get: () => client.flights.count });
}

/** It also registers the client, which needs the defaults though an app may use only `$mutation`. */
export function createQueryProvider(
  moduleName: string,
  $provide: auto.IProvideService,
): QueryProvider & IServiceProvider {
  const provider = { defaults: { ...DEFAULTS }, $get: [CLIENT, createQuery] };
  const createClient = ($injector: auto.IInjectorService): QueryClient => {
    const internals = internalsFor(moduleName, $injector);
    return new QueryClient(internals, readDefaults(internals, provider.defaults));
  };
  $provide.factory(CLIENT, ['$injector', createClient]);
  return provider;
}
