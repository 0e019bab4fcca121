import {
  ANYTHING,
  ARRAY,
  FUNCTION,
  isBetween,
  isWhole,
  type Kind,
  kind,
  OBJECT,
  STRING,
} from '../util/args';
import { hasMethod, isString } from '../util/values';
import { hasOwn } from './fields';
import { ON_DELETE } from './on-delete';
import { NAME } from './param-names';
import type { MockCrudOptions, MockDatabaseOptions } from './types';

const BASE_PATH = kind(
  'a URL without a query or :parameters',
  (value) => isString(value) && !/[?#]|\/:/.test(value),
);

export const PATH = kind(BASE_PATH.expected, (value) => !!value && BASE_PATH.test(value));

const SHARED_KINDS = {
  envelope: FUNCTION,
  suffix: kind("the end of a path, such as '.json'", BASE_PATH.test),
  storage: kind('a Web Storage, such as localStorage', (value) =>
    ['getItem', 'setItem', 'removeItem'].every((name) => hasMethod(value, name)),
  ),
};

export const COLLECTION_KINDS: Record<keyof MockCrudOptions<unknown>, Kind> = {
  data: ARRAY,
  idKey: STRING,
  itemUrl: PATH,
  validate: FUNCTION,
  invalidStatus: kind(
    'a status from 200 to 599',
    (value) => isBetween(value, 200, 599) && isWhole(value, 0),
  ),
  notFound: ANYTHING,
  wrap: NAME,
  params: OBJECT,
  actions: OBJECT,
  ...SHARED_KINDS,
};

export const DATABASE_KINDS: Record<keyof MockDatabaseOptions, Kind> = {
  baseUrl: BASE_PATH,
  onDelete: kind(
    "'cascade', 'restrict' or 'keep'",
    (value) => isString(value) && hasOwn(ON_DELETE, value),
  ),
  ...SHARED_KINDS,
};
