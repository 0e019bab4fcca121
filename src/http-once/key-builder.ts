import type { IHttpService } from 'angular';
import { sortedCopy } from '../util/deep-copy';
import { Memo, type MemoNode } from '../util/memo';
import { normalizeUrl } from '../util/url';
import { type Callback, isArray, isPlainObject, isString } from '../util/values';
import type { Runtime } from '../work/runtime';
import type { Call } from './call';
import type { CurrentUser } from './current-user';
import type { RequestKey } from './request-key';
import {
  hasBody,
  type LiveTexts,
  sentHeaders,
  serializeRequest,
  textOf,
  withQuery,
} from './serialize';
import { defaultHeadersStamp, headerText, SettingsReader } from './settings';

const MEMO_CAPACITY = 4000;
const NO_TEXTS: LiveTexts = [];
const LIST = {};
const DATE = {};

function isSimple(value: unknown): boolean {
  const type = typeof value;
  return type === 'string' || type === 'number' || type === 'boolean' || value == null;
}

/** Follows params that are all simple values, dates or lists of simple values, and no others. */
function followParams(
  start: MemoNode<RequestKey>,
  params: unknown,
): MemoNode<RequestKey> | undefined {
  if (!isPlainObject(params)) return params == null ? start : undefined;
  let node = start;
  for (const name in params) {
    const value = params[name];
    node = node.follow(name);
    if (isSimple(value)) {
      node = node.follow(value);
    } else if (value instanceof Date) {
      node = node.follow(DATE).follow(value.getTime());
    } else if (isArray(value) && value.length && value.every(isSimple)) {
      node = value
        .reduce((list: MemoNode<RequestKey>, item) => list.follow(item), node.follow(LIST))
        .follow(LIST);
    } else {
      return undefined;
    }
  }
  return node;
}

/** Builds request keys, and remembers those of ordinary calls by the values that they came from. */
export class KeyBuilder {
  private $http: IHttpService;
  private settings: SettingsReader;
  private memo = new Memo<RequestKey>(MEMO_CAPACITY);
  /** The serializers that are known to give the same query for the same params. */
  private pureSerializers: unknown[];

  constructor(
    private runtime: Runtime,
    private user: CurrentUser,
  ) {
    this.$http = runtime.get('$http');
    this.settings = new SettingsReader(this.$http);
    this.pureSerializers = ['$httpParamSerializer', '$httpParamSerializerJQLike'].map((name) =>
      runtime.get(name),
    );
  }

  keyOf(call: Call): RequestKey {
    const requestKey = this.keyOfRequest(call);
    // What `load` returns need not be what `$http` would, and it may itself call `$httpOnce`.
    return call.load ? { ...requestKey, hash: `load${requestKey.hash}` } : requestKey;
  }

  private keyOfRequest(call: Call): RequestKey {
    const { options } = call;
    const user = this.user.id();
    const serialize = this.serializerOf(call);
    const settings = options.key === undefined ? this.settings.read(call) : undefined;
    const liveTexts = settings?.liveHeaders.length
      ? settings.liveHeaders.map(([, value]) => headerText(value, call))
      : NO_TEXTS;

    let node: MemoNode<RequestKey> | undefined;
    if (this.isPure(call, serialize)) {
      node = this.memo
        .start()
        .follow(settings ?? options.key)
        .follow(serialize)
        .follow(user);
      for (const text of liveTexts) node = node.follow(text);
      node = followParams(node.follow(call.url), options.params);
      if (node?.result) return node.result;
    }

    // Comparing the query as it is sent makes `{id: 1}` and `{id: '1'}` one request.
    const query = textOf(() => serialize(settings ? sortedCopy(options.params) : options.params));
    const url = withQuery(String(call.url), query);
    const headers = settings && sentHeaders(settings, liveTexts, call);
    const request = headers
      ? [url, query === undefined, serializeRequest(call, settings, headers)]
      : options.key;
    const requestKey = {
      ...normalizeUrl(url),
      hash: JSON.stringify([user, request]),
      name: options.key,
      user,
      headers,
    };
    if (node) node.result = requestKey;
    return requestKey;
  }

  /** Returns a test of whether the call would still be the same request, from the same user. */
  watch(call: Call, { hash }: RequestKey): () => boolean {
    const stamp = (): unknown[] => defaultHeadersStamp(this.$http.defaults, call.method);
    const before = stamp();
    return () => {
      const now = stamp();
      try {
        return (
          now.length === before.length &&
          now.every((value, index) => value === before[index]) &&
          this.keyOf(call).hash === hash
        );
      } catch {
        // As when a header function reads the token of a user who has gone.
        return false;
      }
    };
  }

  /** Forgets the URLs and headers that it has seen. */
  clear(): void {
    this.memo.clear();
    this.settings.clear();
  }

  private serializerOf({ options }: Call): Callback {
    const serializer = options.paramSerializer ?? this.$http.defaults.paramSerializer;
    return (isString(serializer) ? this.runtime.get(serializer) : serializer) as Callback;
  }

  private isPure(call: Call, serialize: Callback): boolean {
    const { pureSerializers } = this;
    return (serialize === pureSerializers[0] || serialize === pureSerializers[1]) && !hasBody(call);
  }
}
