import { angular } from '../util/angular';
import { ARRAY, badArgument, check, FUNCTION, kind, OBJECT, STRING } from '../util/args';
import { pathOf } from '../util/url';
import { type Dictionary, hasMethod, isString } from '../util/values';
import type { Runtime } from '../work/runtime';
import { Actions, copyJson } from './actions';
import { Collection } from './collection';
import { addRoutes, type MockBackend } from './routes';
import type { MockCollection, MockCrud, MockCrudOptions } from './types';

const WHERE = '$mockCrud';

const PATH = kind(
  'a URL without a query or :parameters',
  (value) => isString(value) && !!value && !/[?#]|\/:/.test(value),
);

/** The records as a server would hold them: JSON, without AngularJS's own bookkeeping. */
function readData(data: readonly unknown[]): Dictionary[] {
  let json: string;
  try {
    json = angular.toJson(data);
  } catch (error) {
    badArgument(WHERE, `data must be JSON: ${(error as Error).message}`);
  }
  const records = JSON.parse(json) as Dictionary[];
  records.forEach((record, index) => check(WHERE, `data[${index}]`, record, OBJECT));
  return records;
}

export function createMockCrud($httpBackend: MockBackend, runtime: Runtime): MockCrud {
  function $mockCrud(url: string, given?: MockCrudOptions<Dictionary>): MockCollection<Dictionary> {
    if (!hasMethod($httpBackend, 'when')) {
      throw new Error(
        '[$qUtils:nomock] $mockCrud needs a mock $httpBackend: load angular-mocks, ' +
          "and outside a spec add 'ngMockE2E' to the app's modules",
      );
    }
    check(WHERE, 'url', url, PATH);
    const options = runtime.readOptions(WHERE, given, {
      data: ARRAY,
      idKey: STRING,
      itemUrl: PATH,
      validate: FUNCTION,
    });
    const { data = [], idKey = 'id', itemUrl = url } = options;
    const records = readData(data);
    const actions = new Actions(new Collection(idKey, records), pathOf(itemUrl), options);
    addRoutes($httpBackend, pathOf(url), pathOf(itemUrl), actions);
    return {
      all: () => copyJson(actions.collection.list()),
      reset(): void {
        actions.collection = new Collection(idKey, records);
      },
    };
  }
  return $mockCrud as MockCrud;
}
