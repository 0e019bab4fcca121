import type { Action } from './actions';
import type { Collection } from './collection';
import type { Handlers } from './http';
import { Operations, type Setting } from './operations';
import type { Resource } from './router';
import { CollectionRoutes } from './routes';
import type { Store } from './store';

/** A collection by itself, whose list and records may live at different paths. */
export function collectionResource(
  store: Store<Collection>,
  listPath: string,
  setting: Setting,
  actions: Action[],
): Resource {
  const { itemPath, suffix } = setting;
  const routes = new CollectionRoutes(
    store,
    (collection) => new Operations(collection, setting),
    actions,
  );
  const atList = (segments: string[]): Handlers | undefined =>
    segments.length ? undefined : { GET: routes.list };
  const atItems = (segments: string[]): Handlers | undefined =>
    segments.length ? routes.handlersAt(segments) : { POST: routes.create };
  return {
    path: listPath,
    endpoints: [
      { path: listPath, suffix, handlersAt: atList },
      { path: itemPath, suffix, handlersAt: atItems },
    ],
  };
}
