import type { IServiceProvider } from 'angular';
import { FUNCTION } from '../util/args';
import { CLIENT, type QueryClient } from './client';
import { createReadSettings, readDefaults, type ReadSettings } from './options';
import type { LivePages, Query, QueryDefaults, QueryProvider } from './types';
import { QueryObserver } from './observer';

const DEFAULTS: QueryDefaults = {
  ttl: 5000,
  refreshOnFocus: true,
  refreshOnReconnect: true,
  idKey: 'id',
  retry: undefined,
};

function createQuery(client: QueryClient, given: QueryDefaults): Query {
  const defaults = readDefaults(client, given, DEFAULTS);

  const opener =
    (readSettings: ReadSettings) =>
    <Result>(request: unknown, options?: object): LivePages<Result> => {
      const observer = new QueryObserver(client, request, readSettings(request, options));
      observer.start();
      return observer.live as LivePages<Result>;
    };

  const open = opener(createReadSettings(client, defaults, '$query'));
  const $query = <Result>(request: unknown, options?: object): LivePages<Result> =>
    open(request, options);
  $query.pages = opener(createReadSettings(client, defaults, '$query.pages', { next: FUNCTION }));
  return $query;
}

export function createQueryProvider(): QueryProvider & IServiceProvider {
  const provider = {
    defaults: { ...DEFAULTS },
    $get: [CLIENT, (client: QueryClient): Query => createQuery(client, provider.defaults)],
  };
  return provider;
}
