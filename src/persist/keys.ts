import type { IHttpProviderDefaults } from 'angular';
import type { Call } from '../http-once/call';
import type { RequestKey } from '../cache/request-key';
import type { Utils } from '../http-once/utils';
import { type Dictionary, listOf } from '../util/values';
import type { Settings } from './options';
import { sha256 } from './sha256';

const DIGEST_LENGTH = 32;
const DIGEST = /^[\da-f]{32}$/;

/** An app's own keys may start with the same name. */
export function isKeyOf(name: string, key: string): boolean {
  return key.lastIndexOf(`${name}:`, 0) === 0 && DIGEST.test(key.slice(name.length + 1));
}

/** A function has no name that outlasts the page, so a call with its own transform has no key. */
function isPlainRead({ method, options, load }: Call, defaults: IHttpProviderDefaults): boolean {
  const isDefault = (name: string): boolean =>
    !(name in options) || (options as Dictionary)[name] === (defaults as Dictionary)[name];
  return (
    method === 'GET' &&
    !load &&
    !options.data &&
    /^(json|text|)$/.test(options.responseType || '') &&
    isDefault('transformRequest') &&
    isDefault('transformResponse')
  );
}

/** Returns a function that tells the storage key of a request, unless it is not one to store. */
export function createKeyMaker(
  utils: Utils,
  defaults: IHttpProviderDefaults,
  { name, match, shared }: Settings,
): (requestKey: RequestKey, call: Call) => string | undefined {
  const matchers = listOf(match!).map(utils.urlMatcher);

  // This is part of the stored format: a change would lose what users have persisted.
  function requestOf({ address, headers }: RequestKey, { options }: Call): unknown {
    if (!headers) return options.key;
    const names = Object.keys(headers).filter((each) => !shared || each !== 'authorization');
    return [
      address,
      names.sort().map((each) => [each, headers[each]]),
      options.responseType || '',
      !!(options.withCredentials === undefined ? defaults : options).withCredentials,
    ];
  }

  return (requestKey, call) => {
    if (!isPlainRead(call, defaults) || !matchers.some((matches) => matches(requestKey)))
      return undefined;
    const text = JSON.stringify([shared ? null : requestKey.user, requestOf(requestKey, call)]);
    return `${name}:${sha256(text).slice(0, DIGEST_LENGTH)}`;
  };
}
