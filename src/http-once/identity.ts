import type { IHttpService } from 'angular';
import { contentKey } from '../util/content-key';
import { sortedCopy } from '../util/deep-copy';
import { Memo, type Trail } from '../util/memo';
import { spell, type Spelt } from '../util/url';
import { type Callback, type Dictionary, isArray, isPlainObject, isString } from '../util/values';
import type { Runtime } from '../work/runtime';
import { type Call, WHERE } from './call';
import { hasBody, type LiveTexts, rehearse, requestKey, sentHeaders, withQuery } from './rehearsal';
import { defaultHeadersStamp, headerText, SettingsReader } from './settings';

/** Which request a call is. Its URL has the query. */
export interface Identity extends Spelt {
  /** The same for two calls exactly when they may share. */
  readonly key: string;
  /** The `key` option. */
  readonly name: string | undefined;
  /** What the `varyBy` functions gave. */
  readonly user: string;
  /** As they will be sent, by lower-case name. Under a `key` they are not read. */
  readonly headers: Dictionary<string> | undefined;
}

const MEMO_CAPACITY = 4000;
const NO_TEXTS: LiveTexts = [];
const LIST = {};
const DATE = {};

function isSimple(value: unknown): boolean {
  const type = typeof value;
  return type === 'string' || type === 'number' || type === 'boolean' || value == null;
}

/** Follows params that are all simple values, dates or lists of simple values, and no others. */
function followParams(start: Trail<Identity>, params: unknown): Trail<Identity> | undefined {
  if (!isPlainObject(params)) return params == null ? start : undefined;
  let trail = start;
  for (const name in params) {
    const value = params[name];
    trail = trail.follow(name);
    if (isSimple(value)) {
      trail = trail.follow(value);
    } else if (value instanceof Date) {
      trail = trail.follow(DATE).follow(value.getTime());
    } else if (isArray(value) && value.length && value.every(isSimple)) {
      trail = value
        .reduce((list: Trail<Identity>, item) => list.follow(item), trail.follow(LIST))
        .follow(LIST);
    } else {
      return undefined;
    }
  }
  return trail;
}

/** Works out identities, and remembers those of ordinary calls by the values that they came from. */
export class Identifier {
  private $http: IHttpService;
  private settings: SettingsReader;
  private memo = new Memo<Identity>(MEMO_CAPACITY);
  /** The serializers that are known to give the same query for the same params. */
  private steadySerializers: unknown[];
  private userReaders: { read(): unknown }[] = [];

  constructor(private runtime: Runtime) {
    this.$http = runtime.get('$http');
    this.settings = new SettingsReader(this.$http);
    this.steadySerializers = ['$httpParamSerializer', '$httpParamSerializerJQLike'].map((name) =>
      runtime.get(name),
    );
  }

  varyBy(read: () => unknown): () => void {
    const reader = { read };
    this.userReaders = this.userReaders.concat(reader);
    return () => (this.userReaders = this.userReaders.filter((each) => each !== reader));
  }

  get knowsUser(): boolean {
    return this.userReaders.length > 0;
  }

  /** What each `varyBy` function gives now. */
  userValues(): unknown[] {
    return this.userReaders.map(({ read }) => read());
  }

  user(): string {
    if (!this.knowsUser) return '';
    return contentKey(`${WHERE}.varyBy`, this.userValues(), 'return an id');
  }

  identify(call: Call): Identity {
    const identity = this.identifyRequest(call);
    // What `load` gives need not be what `$http` would, and it may itself call `$httpOnce`.
    return call.load ? { ...identity, key: `load${identity.key}` } : identity;
  }

  private identifyRequest(call: Call): Identity {
    const { options } = call;
    const user = this.user();
    const serialize = this.serializerOf(call);
    const settings = options.key === undefined ? this.settings.read(call) : undefined;
    const liveTexts = settings?.liveHeaders.length
      ? settings.liveHeaders.map(([, value]) => headerText(value, call))
      : NO_TEXTS;

    let trail: Trail<Identity> | undefined;
    if (this.isSteady(call, serialize)) {
      trail = this.memo
        .start()
        .follow(settings ?? options.key)
        .follow(serialize)
        .follow(user);
      for (const text of liveTexts) trail = trail.follow(text);
      trail = followParams(trail.follow(call.url), options.params);
      if (trail?.result) return trail.result;
    }

    // Comparing the query as it is sent makes `{id: 1}` and `{id: '1'}` one request.
    const query = rehearse(() => serialize(settings ? sortedCopy(options.params) : options.params));
    const url = withQuery(String(call.url), query);
    const headers = settings && sentHeaders(settings, liveTexts, call);
    const request = headers
      ? [url, query === undefined, requestKey(call, settings, headers)]
      : options.key;
    const identity = {
      ...spell(url),
      key: JSON.stringify([user, request]),
      name: options.key,
      user,
      headers,
    };
    if (trail) trail.result = identity;
    return identity;
  }

  /** Gives a test of whether the call would still be the same request, from the same user. */
  watch(call: Call, { key }: Identity): () => boolean {
    const stamp = (): unknown[] => defaultHeadersStamp(this.$http.defaults, call.method);
    const before = stamp();
    return () => {
      const now = stamp();
      try {
        return (
          now.length === before.length &&
          now.every((value, index) => value === before[index]) &&
          this.identify(call).key === key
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

  private isSteady(call: Call, serialize: Callback): boolean {
    const { steadySerializers } = this;
    return (
      (serialize === steadySerializers[0] || serialize === steadySerializers[1]) && !hasBody(call)
    );
  }
}
