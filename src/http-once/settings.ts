import type { IHttpProviderDefaults } from 'angular';
import { isOlderThan } from '../util/angular-version';
import { Memo, type MemoNode } from '../util/memo';
import {
  type Callback,
  type Dictionary,
  isArray,
  isFunction,
  isObject,
  listOf,
} from '../util/values';
import { type Call, httpConfigOf } from './call';
import type { HttpDefaults } from './http-defaults';

export type Header = [lowerCaseName: string, value: unknown];

/** All that shapes a request beside its URL and body, with the defaults of `$http` applied. */
export interface Settings {
  /** The same for the same settings, apart from the headers. */
  key: string;
  transformRequest: Callback[];
  /** Whether the same data is sure to make the same body. */
  hasPureTransforms: boolean;
  /** As `$http` will merge them. */
  headers: Header[];
  /** Those whose text can change unseen: functions and objects. */
  liveHeaders: Header[];
}

type Headers = Dictionary | undefined;
type Transforms = Callback | Callback[] | undefined;

const MEMO_CAPACITY = 200;
const END = {};

function defaultHeaders(defaults: IHttpProviderDefaults, method: string): Headers {
  // Lowering the case takes as long as all the rest of a hit's request key.
  const name = method === 'GET' ? 'get' : method === 'POST' ? 'post' : method.toLowerCase();
  return (defaults.headers as Dictionary<Headers>)[name];
}

/** Changes when the default headers for a method are edited. It calls no header function. */
export function defaultHeadersStamp(defaults: IHttpProviderDefaults, method: string): unknown[] {
  const headers: Dictionary = { ...defaults.headers!.common, ...defaultHeaders(defaults, method) };
  const names = Object.keys(headers).sort();
  return (names as unknown[]).concat(names.map((name) => headers[name]));
}

/** Of names that differ by case, all of the call's own are sent, and else the first default. */
function mergeHeaders(own: Dictionary, defaults: Dictionary): Header[] {
  const headers: Header[] = [];
  for (const name in own) headers.push([name.toLowerCase(), own[name]]);
  for (const name in defaults) {
    const lowerCase = name.toLowerCase();
    if (!headers.some(([taken]) => taken === lowerCase)) headers.push([lowerCase, defaults[name]]);
  }
  return headers;
}

/** The text that a header will have, or `undefined` if it will not be sent. */
export function headerText(header: unknown, call: Call): string | undefined {
  // AngularJS 1.3 passes no config to a header function.
  const value = isFunction(header)
    ? (header(isOlderThan(4) ? undefined : httpConfigOf(call)) ?? undefined)
    : header;
  return value === undefined ? undefined : String(value);
}

function followHeaders(start: MemoNode<Settings>, headers: Headers): MemoNode<Settings> {
  let node = start;
  for (const name in headers) node = node.follow(name).follow(headers[name]);
  return node.follow(END);
}

function followTransforms(start: MemoNode<Settings>, transforms: Transforms): MemoNode<Settings> {
  if (!isArray(transforms)) return start.follow(transforms);
  let node = start.follow(transforms.length);
  for (const transform of transforms) node = node.follow(transform);
  return node;
}

/**
 * Apps change `$http.defaults` in place, so each call has to look at every value. It gets the very
 * same object as the last call that saw the same values, and allocates nothing.
 */
export class SettingsReader {
  private memo = new Memo<Settings>(MEMO_CAPACITY);
  private transformIds = new WeakMap<object, number>();
  private transformCount = 0;

  constructor(private httpDefaults: HttpDefaults) {}

  read({ method, options }: Call): Settings {
    const defaults = this.httpDefaults.values;
    // `$http` takes a transform that is given as `undefined` for none.
    const { transformRequest } = (
      'transformRequest' in options ? options : defaults
    ) as Dictionary<Transforms>;
    const { transformResponse } = (
      'transformResponse' in options ? options : defaults
    ) as Dictionary<Transforms>;
    const { common } = defaults.headers!;
    const forMethod = defaultHeaders(defaults, method);
    const responseType = options.responseType || '';
    const withCredentials = !!(options.withCredentials === undefined ? defaults : options)
      .withCredentials;
    const { xsrfCookieName, xsrfHeaderName, jsonpCallbackParam } = options;

    let node = this.memo.start().follow(method).follow(responseType).follow(withCredentials);
    if (xsrfCookieName || xsrfHeaderName || jsonpCallbackParam) {
      node = node
        .follow(END)
        .follow(xsrfCookieName)
        .follow(xsrfHeaderName)
        .follow(jsonpCallbackParam);
    }
    node = followTransforms(followTransforms(node, transformRequest), transformResponse);
    node = followHeaders(followHeaders(followHeaders(node, common), forMethod), options.headers);
    if (node.result) return node.result;

    const headers = mergeHeaders({ ...options.headers }, { ...common, ...forMethod });
    return this.memo.keep(node, {
      key: JSON.stringify([
        method,
        responseType,
        withCredentials,
        xsrfCookieName,
        xsrfHeaderName,
        jsonpCallbackParam,
        this.idsOf(transformRequest),
        this.idsOf(transformResponse),
      ]),
      transformRequest: listOf(transformRequest || []),
      hasPureTransforms: listOf(transformRequest || []).every(this.httpDefaults.isBuiltIn),
      headers,
      liveHeaders: headers.filter(([, value]) => isFunction(value) || isObject(value)),
    });
  }

  /** Makes all transforms with one `standIn` count as the same. */
  alias(transform: Callback, standIn: object): void {
    this.transformIds.set(transform, this.idOf(standIn));
  }

  /** Forgets the headers that it has seen. */
  clear(): void {
    this.memo.clear();
  }

  private idsOf(transforms: Transforms): number[] {
    return listOf(transforms || []).map((transform) => this.idOf(transform));
  }

  private idOf(transform: object): number {
    if (!this.transformIds.has(transform)) this.transformIds.set(transform, this.transformCount++);
    return this.transformIds.get(transform)!;
  }
}
