// The oracle is plain `$http`, in the same app: nothing here models the library.
import fc from 'fast-check';
import {
  $http,
  $httpOnce,
  $q,
  abandon,
  digest,
  logged,
  tick,
  verifyAndClose,
} from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import { observe, PENDING } from '../support/helpers';
import { intercepting } from '../support/modules';
import { ensure, ensureEqual } from './schedule';

class Private {
  #n;
  constructor(n) {
    this.#n = n;
  }
  get n() {
    return this.#n;
  }
}
class PrivateJson extends Private {
  toJSON() {
    return { n: this.n };
  }
}
const hidden = (n) =>
  Object.defineProperty(
    {
      toJSON() {
        return [this.n];
      },
    },
    'n',
    { value: n },
  );

const VALUES = [
  1,
  '1',
  2,
  '',
  null,
  undefined,
  true,
  'a b&c',
  [],
  [1],
  [1, 2],
  [[1], 2],
  new Date(1),
  new Date(1).toJSON(),
  { n: 1 },
  { n: 2 },
  { n: 1, m: undefined },
  { n: 1, $$hashKey: 'x' },
  { n: 1, $$secret: 1 },
  ...[1, 2].flatMap((n) => [new Private(n), new PrivateJson(n), hidden(n)]),
];
const HEADERS = [
  'a',
  'b',
  null,
  undefined,
  1,
  () => 'a',
  () => 'b',
  () => null,
  // AngularJS 1.3 passes no config.
  (config) => typeof config?.params,
];
const readN = (value) => `n=${value?.x?.n ?? value?.n}`;
const TRANSFORMS = {
  transformRequest: [
    undefined,
    [],
    readN,
    [(data, headers) => `${headers('x-a')} ${angular.toJson(data)}`],
    (data) => data.x.n,
  ],
  transformResponse: [undefined, (data) => [data], [(data, _, status) => status]],
};

const dictionary = (names, values) =>
  fc.dictionary(fc.constantFrom(...names), fc.constantFrom(...values), {
    maxKeys: 3,
    noNullPrototype: true,
  });
// The names are in order: that the order of fields does not count is the one freedom we take.
const fields = dictionary(['x', 'y', '$$hashKey'], VALUES).map((given) =>
  Object.fromEntries(Object.entries(given).sort(([one], [other]) => (one < other ? -1 : 1))),
);
const headers = dictionary(
  ['X-A', 'x-a', 'Authorization', 'authorization', 'Content-Type'],
  HEADERS,
);

const OPTIONS = {
  url: fc.constantFrom('/a', '/a?x=1', 'a'),
  method: fc.constantFrom('GET', 'get', 'POST'),
  params: fields,
  data: fc.oneof(fields, fc.constantFrom(...VALUES)),
  headers,
  paramSerializer: fc.constantFrom('$httpParamSerializerJQLike', readN),
  withCredentials: fc.constantFrom(true, false, undefined),
  responseType: fc.constantFrom('', 'text'),
  transformRequest: fc.constantFrom(...TRANSFORMS.transformRequest),
  transformResponse: fc.constantFrom(...TRANSFORMS.transformResponse),
};
const request = fc.record({
  config: fc.record(OPTIONS, { requiredKeys: ['url', 'method'] }),
  common: headers,
  get: headers,
});

/** A request, and one that differs from it in one thing, as sharing by mistake needs a near twin. */
const twins = fc
  .tuple(request, request, fc.constantFrom('common', 'get', ...Object.keys(OPTIONS)))
  .map(([first, other, name]) => [
    first,
    name in other
      ? { ...first, [name]: other[name] }
      : {
          ...first,
          config: { ...first.config, ...(name in other.config && { [name]: other.config[name] }) },
        },
  ]);

const INTERCEPTORS = {
  addHeader: { request: (config) => ((config.headers.Added = 'yes'), config) },
  prefix: { request: (config) => ({ ...config, url: `/api/${config.url}` }) },
  addParam: { request: (config) => ({ ...config, params: { ...config.params, z: 1 } }) },
  wait: { request: (config) => $q.when(config), response: (response) => $q.when(response) },
  rebuild: {
    request: ({ method, url, params, headers: given, paramSerializer, timeout, again }) => ({
      method,
      url,
      params,
      headers: given,
      paramSerializer,
      timeout,
      again,
    }),
  },
  serializer: { request: (config) => ({ ...config, paramSerializer: readN }) },
  timeout: { request: (config) => ({ ...config, timeout: config.timeout || 8000 }) },
  refuse: { request: (config) => (config.method === 'POST' ? $q.reject('refused') : config) },
  swallow: { responseError: (failure) => (failure?.config ? failure : null) },
  reshape: { responseError: (failure) => $q.reject(failure?.status) },
  unwrap: { response: (response) => (response?.config ? response.data : response) },
  reject: { response: () => $q.reject('rejected') },
  repeat: {
    responseError: (failure) =>
      failure?.status === 401 && !failure.config.again
        ? $http({ ...failure.config, again: true })
        : $q.reject(failure),
  },
};

const server = fc.array(
  fc.record({
    status: fc.constantFrom(200, 200, 204, 401, 500, 'silent'),
    body: fc.constantFrom(0, '', 'text', '{"data":1}', '[1]'),
  }),
  { minLength: 2, maxLength: 2 },
);

/** What the browser would put on the wire: it joins headers of one name, and skips `undefined`. */
function onWire({ method, url, data, headers: given, withCredentials, responseType }) {
  const joined = {};
  Object.entries(given)
    .filter(([, value]) => value !== undefined)
    .forEach(([name, value]) => (joined[name.toLowerCase()] ??= []).push(String(value)));
  return [
    method,
    url,
    String(data ?? ''),
    Object.entries(joined).sort(),
    !!withCredentials,
    responseType || '',
  ];
}

function play([first, second], names, answers) {
  const sent = bootWithManualBackend(...names.map((name) => intercepting(INTERCEPTORS[name])));

  function call(service, { config, common, get }) {
    $http.defaults.headers = { common, get };
    const before = sent().length;
    const result = observe(service(config));
    let isServed = false;
    for (let index = 0; sent()[before + index]; index++) {
      const { status, body } = answers[index];
      const open = sent()[before + index];
      isServed = status < 300;
      // The manual backend keeps no numeric timeout, so that is played here.
      if (status !== 'silent') open.answer(body, status);
      else if (typeof open.timeout === 'number') open.answer(null, -1);
      else tick(8000);
      if (open.state === 'open') open.answer('late', 504);
    }
    ensure(result() !== PENDING, 'it never settled');
    return { wire: sent().slice(before).map(onWire), outcome: result(), isServed };
  }

  const shown = ({ outcome }) =>
    'value' in outcome ? outcome : { failed: outcome.reason?.status ?? String(outcome.reason) };
  const plainHttp = (config) =>
    $http(config).then((result) => (result?.config ? result.data : result));
  const [plain, otherPlain] = [first, second].map((each) => call(plainHttp, each));

  const miss = call($httpOnce, first);
  ensureEqual(miss.wire, plain.wire, 'what a miss sends');
  ensureEqual(shown(miss), shown(plain), 'the outcome of a miss');
  const isGood = plain.isServed && 'value' in plain.outcome && !names.includes('reject');
  if (isGood) ensureEqual($httpOnce.stats().size, 1, 'answers stored after a success');
  if (!plain.isServed) ensureEqual($httpOnce.stats().size, 0, 'answers stored after a failure');

  // An identity cannot foresee what a serializer that an interceptor brings will tell apart.
  if (names.includes('serializer')) $httpOnce.clear();
  const { hits } = $httpOnce.stats();
  const next = call($httpOnce, second);
  ensureEqual(
    $httpOnce.stats().hits > hits ? plain.wire : next.wire,
    otherPlain.wire,
    'what the twin got',
  );
  ensureEqual(shown(next), shown(otherPlain), 'the outcome of the twin');

  digest();
  // Before 1.6, $q logs what a transform throws.
  logged.length = 0;
  verifyAndClose();
}

describe('random requests under random interceptors', () => {
  it('$httpOnce sends and gives what $http does, and shares only what $http sends alike', () => {
    const stack = fc.shuffledSubarray(Object.keys(INTERCEPTORS), { maxLength: 4 });
    const property = fc.property(twins, stack, server, play).afterEach(abandon);
    expect(() =>
      fc.assert(property, {
        seed: SETTINGS.seed,
        numRuns: SETTINGS.schedules * 3,
        includeErrorInReport: true,
      }),
    ).not.toThrow();
  });
});
