import { isOlderThan } from '../util/angular-version';
import { sortedCopy } from '../util/deep-copy';
import { followData } from '../util/follow-data';
import { Memo, type MemoNode } from '../util/memo';
import { baseUrl, isRelative, normalizeUrl } from '../util/url';
import { type Callback, isString } from '../util/values';
import type { Runtime } from '../work/runtime';
import type { Cache } from '../cache/cache';
import type { Call } from './call';
import type { HttpDefaults } from './http-defaults';
import type { RequestKey } from '../cache/request-key';
import { serializeLegacyParams } from './legacy-params';
import {
  hasBody,
  type LiveTexts,
  sentHeaders,
  serializeRequest,
  textOf,
  withQuery,
} from './serialize';
import { defaultHeadersStamp, headerText, type Settings, SettingsReader } from './settings';

const SMALLEST_MEMO = 2000;
const LARGEST_MEMO = 50000;
const NO_TEXTS: LiveTexts = [];
/** Before 1.4, `$http` ignores a `paramSerializer`, and has no service of that kind. */
const HAS_PARAM_SERIALIZERS = !isOlderThan(4);

/** Builds request keys, and remembers those of ordinary calls by the values that they came from. */
export class KeyBuilder {
  readonly settings: SettingsReader;
  private memo: Memo<RequestKey>;
  /** The serializers that are known to return the same query for the same params. */
  private pureSerializers: unknown[];

  constructor(
    private runtime: Runtime,
    private cache: Cache,
    private httpDefaults: HttpDefaults,
  ) {
    this.settings = new SettingsReader(httpDefaults);
    // With room for all that is cached, an app that goes through its entries in turn always hits.
    this.memo = new Memo(Math.min(Math.max(2 * cache.capacity, SMALLEST_MEMO), LARGEST_MEMO));
    this.pureSerializers = HAS_PARAM_SERIALIZERS
      ? ['$httpParamSerializer', '$httpParamSerializerJQLike'].map((name) => runtime.get(name))
      : [serializeLegacyParams];
  }

  keyOf(call: Call): RequestKey {
    const requestKey = this.keyOfRequest(call);
    // What `load` returns need not be what `$http` would, and it may itself call `$httpOnce`.
    return call.load ? { ...requestKey, hash: `load${requestKey.hash}` } : requestKey;
  }

  /** Returns a test of whether the call would still be the same request, from the same user. */
  watch(call: Call, { hash }: RequestKey): () => boolean {
    const stamp = (): unknown[] => defaultHeadersStamp(this.httpDefaults.values, call.method);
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

  private keyOfRequest(call: Call): RequestKey {
    const user = this.cache.user.id();
    const settings = call.options.key === undefined ? this.settings.read(call) : undefined;
    const liveTexts = settings?.liveHeaders.length
      ? settings.liveHeaders.map(([, value]) => headerText(value, call))
      : NO_TEXTS;

    const node = this.nodeOf(call, user, settings, liveTexts);
    const known = node?.result;
    if (known && (known.base === undefined || known.base === baseUrl())) return known;
    const requestKey = this.build(call, user, settings, liveTexts);
    if (node) this.memo.keep(node, requestKey);
    return requestKey;
  }

  /** The call's place in the memo, unless the app's own code or classes could change what is sent. */
  private nodeOf(
    call: Call,
    user: string,
    settings: Settings | undefined,
    liveTexts: LiveTexts,
  ): MemoNode<RequestKey> | undefined {
    const { data, key, params } = call.options;
    const serialize = this.serializerOf(call);
    if (serialize !== this.pureSerializers[0] && serialize !== this.pureSerializers[1])
      return undefined;
    let start = this.memo
      .start()
      .follow(settings ?? key)
      .follow(serialize)
      .follow(user);
    for (const text of liveTexts) start = start.follow(text);
    start = start.follow(call.url);
    const sendsBody = settings && hasBody(call);
    if (!sendsBody) return params === undefined ? start : followData(start, params);
    const node = settings.hasPureTransforms ? followData(start, params) : undefined;
    return node && followData(node, data);
  }

  private build(
    call: Call,
    user: string,
    settings: Settings | undefined,
    liveTexts: LiveTexts,
  ): RequestKey {
    const { key, params } = call.options;
    const serialize = this.serializerOf(call);
    // Comparing the query as it is sent makes `{id: 1}` and `{id: '1'}` one request.
    const query = textOf(() => serialize(settings ? sortedCopy(params) : params));
    const { url, address } = normalizeUrl(withQuery(String(call.url), query));
    const base = isRelative(url) ? baseUrl() : undefined;
    const headers = settings && sentHeaders(settings, liveTexts, call);
    const request = headers
      ? [url, base && address, query === undefined, serializeRequest(call, settings, headers)]
      : key;
    return { url, address, base, hash: JSON.stringify([user, request]), name: key, user, headers };
  }

  private serializerOf({ options }: Call): Callback {
    if (!HAS_PARAM_SERIALIZERS) return serializeLegacyParams;
    const serializer = options.paramSerializer ?? this.httpDefaults.values.paramSerializer;
    return (isString(serializer) ? this.runtime.get(serializer) : serializer) as Callback;
  }
}
