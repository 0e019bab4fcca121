import { badArgument, check, OBJECT } from '../util/args';
import { pathOf } from '../util/url';
import { type Dictionary, hasMethod } from '../util/values';
import type { Runtime } from '../work/runtime';
import { readActions } from './actions';
import { Collection } from './collection';
import { collectionResource } from './collection-resource';
import { Database } from './database';
import { databaseResources } from './database-resources';
import type { MockBackend } from './http';
import { asJson, copyJson, type Fail } from './json';
import { COLLECTION_KINDS, DATABASE_KINDS, PATH } from './options';
import { ParamNames } from './param-names';
import { folderOf, withoutEnding } from './paths';
import { Router } from './router';
import { memoryStore, type Store } from './store';
import type {
  MockCollection,
  MockCrud,
  MockCrudOptions,
  MockDatabase,
  MockDatabaseOptions,
  MockStorage,
} from './types';
import { type StateSource, type Storable, WebStore } from './web-store';

/** Nobody means `phones.json.json`, so a URL may bring the extension along. */
function pathBefore(suffix: string, url: string): string {
  const path = pathOf(url);
  return suffix.charAt(0) === '.' ? (withoutEnding(path, suffix) ?? path) : path;
}

export function createMockCrud(runtime: Runtime): MockCrud {
  const $httpBackend = runtime.get<unknown>('$httpBackend') as MockBackend;
  const $log = runtime.get('$log');
  const router = new Router($httpBackend, (error) =>
    runtime.get('$exceptionHandler')(error as Error),
  );

  function checkBackend(): void {
    if (hasMethod($httpBackend, 'when')) return;
    throw new Error(
      '[$qUtils:nomock] $mockCrud needs a mock $httpBackend: load angular-mocks, ' +
        "and outside a spec add 'ngMockE2E' to the app's modules",
    );
  }

  function createStore<State extends Storable>(
    storage: MockStorage | undefined,
    type: 'collection' | 'db',
    path: string,
    source: StateSource<State>,
  ): Store<State> {
    if (!storage) return memoryStore(source.initial);
    return new WebStore(storage, `qUtils.mock:${type}:${folderOf(path)}`, source, (problem) =>
      $log.warn(`[$qUtils:storage] $mockCrud: ${problem}`),
    );
  }

  function $mockCrud(url: string, given?: MockCrudOptions<Dictionary>): MockCollection<Dictionary> {
    const where = '$mockCrud';
    const badData: Fail = (problem) => badArgument(where, problem);
    checkBackend();
    check(where, 'url', url, PATH);
    const options = runtime.readOptions(where, given, COLLECTION_KINDS);
    const { data = [], idKey = 'id', itemUrl = url, suffix = '', storage } = options;
    const { envelope, invalidStatus, notFound, validate, wrap } = options;
    const paramNames = new ParamNames(options.params);
    const actions = readActions(options.actions);
    const [listPath, itemPath] = [url, itemUrl].map((each) => pathBefore(suffix, each));
    const records = asJson('data', data, badData);
    const store = createStore(storage, 'collection', listPath, {
      initial: () => Collection.fromData(idKey, 'data', records, badData),
      fromStored: (stored, fail) => Collection.fromStored(idKey, 'data', stored, fail),
    });
    const setting = {
      itemPath,
      suffix,
      envelope,
      invalidStatus,
      notFound,
      paramNames,
      validate,
      wrap,
    };
    router.serve([collectionResource(store, listPath, setting, actions)]);
    return { all: () => copyJson(store.read().list()), reset: () => store.reset() };
  }

  function db(data: Dictionary, given?: MockDatabaseOptions): MockDatabase<Dictionary> {
    const where = '$mockCrud.db';
    const badData: Fail = (problem) => badArgument(where, problem);
    checkBackend();
    check(where, 'data', data, OBJECT);
    const options = runtime.readOptions(where, given, DATABASE_KINDS);
    const { baseUrl = '', onDelete = 'cascade', suffix = '', envelope, storage } = options;
    const basePath = pathOf(baseUrl);
    const json = asJson('data', data, badData);
    const store = createStore(storage, 'db', basePath, {
      initial: () => new Database(json, {}, badData),
      fromStored: (stored, fail) => new Database(json, stored, fail),
    });
    router.serve(databaseResources(store, { basePath, onDelete, suffix, envelope }), basePath);
    return { all: () => copyJson(store.read().toData()), reset: () => store.reset() };
  }

  $mockCrud.db = db;
  // The types of the records are the caller's word: here they are all JSON.
  return $mockCrud as MockCrud;
}
