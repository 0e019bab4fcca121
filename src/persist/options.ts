import { badArgument, either, FLAG, FUNCTION, kind, NUMBER, range, STRING } from '../util/args';
import type { WithDefaults } from '../util/options';
import { URL_MATCH } from '../util/url';
import { hasMethod, isArray, isFunction, isString, listOf } from '../util/values';
import type { Runtime } from '../work/runtime';
import type { PersistOptions } from './types';

export const WHERE = '$httpPersist';

export type Settings = WithDefaults<PersistOptions, typeof DEFAULTS>;

const DEFAULTS = {
  shared: false,
  name: 'qUtils',
  version: '',
  maxAge: 24 * 60 * 60 * 1000,
  maxSize: 2000000,
  headers: ['X-Total-Count', 'Link'],
};

function isStorage(value: unknown): boolean {
  try {
    const has = (method: string): boolean => hasMethod(value, method);
    return ['getItem', 'setItem', 'removeItem'].every(has) && ['key', 'keys'].some(has);
  } catch {
    // It is a blocked one, which is reported when it is used.
    return true;
  }
}

export const STORAGE = kind(
  'a Web Storage, or a store with getItem, setItem, removeItem and keys',
  (value) => value === null || isStorage(value),
);

const KINDS = {
  storage: kind(STORAGE.expected, (value) => isFunction(value) || STORAGE.test(value)),
  match: kind(`${URL_MATCH.expected}, or a list of them`, (value) =>
    listOf(value).every(URL_MATCH.test),
  ),
  shared: FLAG,
  name: kind('a string that is not empty', (value) => isString(value) && value !== ''),
  version: either(STRING, NUMBER),
  maxAge: range(0, Infinity),
  maxSize: range(0, Infinity),
  headers: kind('a list of names', (value) => isArray(value) && value.every(isString)),
  onError: FUNCTION,
  onClear: FUNCTION,
};

export function readSettings(
  runtime: Runtime,
  options: PersistOptions | undefined,
  hasVaryBy: boolean,
): Settings {
  const settings = runtime.readOptions(WHERE, options, KINDS, DEFAULTS);
  if (settings.storage === undefined) {
    if (options && 'storage' in options && settings.match)
      runtime.warnOnce(`[$qUtils:slip] ${WHERE}: storage is undefined, so nothing is stored`);
    return settings;
  }
  if (settings.match === undefined)
    badArgument(
      WHERE,
      'storage needs match, the URLs whose responses may be written to the device',
    );
  if (!settings.shared && !hasVaryBy) {
    badArgument(
      WHERE,
      'storage needs to know whose responses these are: call $httpOnce.varyBy first, or give shared: true if they are the same for every user',
    );
  }
  return settings;
}
