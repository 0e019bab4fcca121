import type { Dictionary } from '../util/values';
import type { Database } from './database';
import { decode, encode, wellFormed } from './encoding';
import { merge } from './fields';
import { keyTo } from './foreign-keys';
import type { Handlers } from './http';
import { takeJoins } from './joins';
import { parseBody } from './json';
import { ON_DELETE } from './on-delete';
import { Operations, type Setting } from './operations';
import { ParamNames } from './param-names';
import { spellPiece } from './paths';
import type { Endpoint, Resource } from './router';
import { CollectionRoutes } from './routes';
import type { Store } from './store';
import type { MockOnDelete } from './types';

export interface DatabaseSetting extends Pick<Setting, 'envelope' | 'suffix'> {
  basePath: string;
  onDelete: MockOnDelete;
}

/** A name as it stands in a URL, where json-server has its `$`, `&` or `@` bare. */
function segmentOf(name: string): string {
  return encodeURI(wellFormed(name)).replace(/[?#]/g, encode);
}

/** Tells which of `names` a segment of an address means, in any letter case. An exact match wins. */
function nameFinder(names: string[]): (segment: string | undefined) => string | undefined {
  const exact = new Map<string, string>();
  const inLowerCase = new Map<string, string>();
  names.forEach((name) => {
    const segment = spellPiece(segmentOf(name));
    exact.set(segment, name);
    if (!inLowerCase.has(segment.toLowerCase())) inLowerCase.set(segment.toLowerCase(), name);
  });
  return (segment = '') => exact.get(segment) ?? inLowerCase.get(segment.toLowerCase());
}

/** The resources of a database, with the nested routes between any two collections. */
export function databaseResources(store: Store<Database>, setting: DatabaseSetting): Resource[] {
  const { basePath, envelope, onDelete, suffix } = setting;
  const { names, collectionNames } = store.read();
  const pathTo = (name: string): string => `${basePath}/${segmentOf(name)}`;
  const nameAt = nameFinder(names);
  const collectionAt = nameFinder(collectionNames);
  const paramNames = new ParamNames();

  function operationsOn(
    database: Database,
    name: string,
    place: Pick<Setting, 'itemPath' | 'parent'>,
  ): Operations {
    return new Operations(database.collection(name), {
      ...place,
      suffix,
      envelope,
      paramNames,
      relations: {
        takeJoins: (query) => takeJoins(database, name, query),
        remove: (record) => ON_DELETE[onDelete](database, { name, record }),
      },
    });
  }

  function nestedRoutes(
    parentName: string,
    encodedId: string,
    name: string,
  ): CollectionRoutes<Database> {
    return new CollectionRoutes(store, (database) => {
      const id = decode(encodedId);
      return operationsOn(database, name, {
        itemPath: `${pathTo(parentName)}/${encode(id)}/${segmentOf(name)}`,
        parent: { collection: database.collection(parentName), id, key: keyTo(parentName) },
      });
    });
  }

  function collection(name: string): Endpoint['handlersAt'] {
    const place = { itemPath: pathTo(name) };
    const routes = new CollectionRoutes(store, (database) => operationsOn(database, name, place));
    return (segments) => {
      const [id, child, ...rest] = segments;
      const childName = collectionAt(child);
      if (childName === undefined) return routes.handlersAt(segments);
      return nestedRoutes(name, id, childName).handlersAt(rest);
    };
  }

  function single(name: string): Endpoint['handlersAt'] {
    const change = (edit: (old: Dictionary) => Dictionary): Dictionary =>
      store.write(({ singles }) => {
        const fields = edit(singles.get(name)!);
        singles.set(name, fields);
        return fields;
      });
    const handlers: Handlers = {
      GET: () => [200, store.read().singles.get(name)],
      POST: (_, body) => [201, change(() => parseBody(body)), { Location: pathTo(name) + suffix }],
      PUT: (_, body) => [200, change(() => parseBody(body))],
      PATCH: (_, body) => [200, change((old) => merge(old, parseBody(body)))],
    };
    return (segments) => (segments.length ? undefined : handlers);
  }

  return names.map((name) => {
    const path = pathTo(name);
    const handlersAt = collectionNames.indexOf(name) >= 0 ? collection(name) : single(name);
    // This endpoint fixes one segment less, so a resource that is spelt as in the URL wins over it.
    const inAnyCase: Endpoint = {
      path: basePath,
      suffix,
      handlersAt: ([first, ...rest]) => (nameAt(first) === name ? handlersAt(rest) : undefined),
    };
    return { path, endpoints: [{ path, suffix, handlersAt }, inAnyCase] };
  });
}
