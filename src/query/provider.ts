import type { IServiceProvider } from 'angular';
import { FUNCTION } from '../util/args';
import { HUB } from '../util/service-names';
import type { Hub } from './hub';
import { createReadSettings, readDefaults, type ReadSettings } from './options';
import type { LivePages, Query, QueryDefaults, QueryProvider } from './types';
import { View } from './view';

const DEFAULTS: QueryDefaults = {
  ttl: 5000,
  refreshOnFocus: true,
  refreshOnReconnect: true,
  idKey: 'id',
  retry: undefined,
};

function createQuery(hub: Hub, given: QueryDefaults): Query {
  const { cache, runtime } = hub;
  const defaults = readDefaults(runtime, cache, given, DEFAULTS);

  const opener =
    (readSettings: ReadSettings) =>
    <Result>(request: unknown, options?: object): LivePages<Result> => {
      const view = new View(hub, request, readSettings(request, options));
      view.start();
      return view.live as LivePages<Result>;
    };

  const open = opener(createReadSettings(runtime, cache, defaults, '$query'));
  const $query = <Result>(request: unknown, options?: object): LivePages<Result> =>
    open(request, options);
  $query.pages = opener(
    createReadSettings(runtime, cache, defaults, '$query.pages', { next: FUNCTION }),
  );
  return $query;
}

export function createQueryProvider(): QueryProvider & IServiceProvider {
  const provider = {
    defaults: { ...DEFAULTS },
    $get: [HUB, (hub: Hub): Query => createQuery(hub, provider.defaults)],
  };
  return provider;
}
