import type { IServiceProvider, auto } from 'angular';
import { internalsFor } from '../internals';
import { angular } from '../util/angular';
import { FUNCTION } from '../util/args';
import { SINGLE_REQUEST } from './fetch/behavior';
import { CLIENT, QueryClient } from './fetch/client';
import { QueryObserver } from './live/observer';
import { createOptionsReader, DEFAULTS, type QueryKind, readDefaults } from './live/options';
import { commitWithoutWrite } from './mutation/write-lifecycle';
import { InfiniteList } from './pages/infinite-list';
import { type ListOptions, PAGE_OPTION_KINDS } from './pages/options';
import { PageCounts } from './pages/page-counts';
import type { LivePages, Query, QueryProvider, Show } from './types';

function createQueryService(client: QueryClient): Query {
  const pageCounts = new PageCounts(client);

  /** Returns a function that starts a live query of this kind. */
  function starterOf(
    kind: QueryKind,
  ): <Result>(request: unknown, options?: object) => LivePages<Result> {
    const readOptions = createOptionsReader(client, kind);
    return (request, options) => {
      const observer = new QueryObserver(client, readOptions(request, options));
      observer.start(request);
      return observer.live as never;
    };
  }

  const startQuery = starterOf({ where: '$query', createBehavior: () => SINGLE_REQUEST });
  const $query: Query = angular.extend(startQuery, {
    pages: starterOf({
      where: '$query.pages',
      optionKinds: PAGE_OPTION_KINDS,
      createBehavior: (options) => new InfiniteList(client, pageCounts, options as ListOptions),
    }),
    commit(describe: (show: Show) => unknown): void {
      client.utils.check('$query.commit', 'its argument', describe, FUNCTION);
      commitWithoutWrite(client, describe);
    },
  });
  return Object.defineProperty($query, 'fetching', { get: () => client.flights.count() });
}

/** Also registers the client, which needs the provider's defaults even in an app that uses only `$mutation`. */
export function createQueryProvider(
  moduleName: string,
  $provide: auto.IProvideService,
): QueryProvider & IServiceProvider {
  const provider = { defaults: { ...DEFAULTS }, $get: [CLIENT, createQueryService] };
  const createClient = ($injector: auto.IInjectorService): QueryClient => {
    const internals = internalsFor(moduleName, $injector);
    return new QueryClient(internals, readDefaults(internals, provider.defaults));
  };
  $provide.factory(CLIENT, ['$injector', createClient]);
  return provider;
}
