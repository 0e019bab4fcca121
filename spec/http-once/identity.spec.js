import { $http, $httpOnce, $injector } from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import { expectBadArgument, itSince, nested, observe } from '../support/helpers';

describe('the identity of a $httpOnce request', () => {
  let sent;
  beforeEach(() => (sent = bootWithManualBackend()));
  afterEach(() => sent().forEach((request) => request.answer('')));
  const ask = (config) => $httpOnce({ url: '/a', ...config });

  const same = {
    'the case of the method': [{ method: 'get' }, {}],
    'the order of params, nested too': [
      { params: { a: 1, b: { x: 1, y: 2 } } },
      { params: { b: { y: 2, x: 1 }, a: 1 } },
    ],
    'params that are sent alike': [{ params: { id: 1, none: undefined } }, { url: '/a?id=1' }],
    'params after a query': [
      { url: '/a?x=1', params: { y: '2' } },
      { url: '/a?x=1&y=2', params: null },
    ],
    'the order of the body': [
      { method: 'POST', data: { a: 1, b: 2 } },
      { method: 'POST', data: { b: 2, a: 1 } },
    ],
    'the case of a header, or a function for it': [
      { headers: { 'X-A': 1 } },
      { headers: { 'x-a': () => '1', 'X-B': () => null } },
    ],
    'a default given again': [
      { withCredentials: false, headers: { accept: 'application/json, text/plain, */*' } },
      {},
    ],
    'anything, under one key': [{ key: 'k' }, { key: 'k', url: '/b', data: new Blob() }],
  };
  for (const [name, [first, second]] of Object.entries(same)) {
    it(`ignores ${name}`, () => {
      expect(ask(first)).toBe(ask(second));
      expect(sent().length).toBe(1);
    });
  }

  it('tells apart all that can change the answer', () => {
    const configs = [
      {},
      { url: '/b' },
      { url: '__proto__' },
      { method: 'HEAD' },
      { params: { a: 1 } },
      { params: { a: [1, 2] } },
      { params: { a: [2, 1] } },
      { params: { at: new Date(1) } },
      { params: { at: new Date(2) } },
      { method: 'POST', data: { a: 1 } },
      { method: 'POST', data: { a: '1' } },
      { responseType: 'blob' },
      { withCredentials: true },
      { headers: { Authorization: 'a' } },
      { headers: { Accept: () => null } },
      { transformResponse: (data) => data },
      { transformResponse: [(data) => data] },
      { transformResponse: undefined },
      { transformRequest: (data) => data },
      { xsrfHeaderName: 'X-Other' },
      { headers: { 'X-A': null } },
      { headers: { 'X-A': 1, 'x-a': 2 } },
      { headers: { 'x-a': 2 } },
      { key: '/a' },
      { key: 'constructor' },
    ];
    [...configs, ...configs].forEach(ask);
    expect(sent().length).toBe(configs.length);
  });

  itSince(4, 'tells apart two serializers of the same params', () => {
    ask({ params: { a: [1, 2] } });
    ask({ params: { a: [1, 2] }, paramSerializer: '$httpParamSerializerJQLike' });
    expect(sent().length).toBe(2);
  });

  let token;
  const changes = {
    'a new common header': ({ headers }) => (headers.common.Authorization = 'b'),
    'a changed header': ({ headers }) => (headers.common.Accept = 'b'),
    'a deleted header': ({ headers }) => delete headers.common.Accept,
    'replaced headers': (defaults) => (defaults.headers = { common: {} }),
    'a GET header': ({ headers }) => (headers.get = { Pragma: 'no-cache' }),
    withCredentials: (defaults) => (defaults.withCredentials = true),
    'an added transform': (defaults) => defaults.transformResponse.push(angular.identity),
    'a swapped transform': (defaults) => (defaults.transformRequest[0] = angular.identity),
    'a single transform': (defaults) => (defaults.transformResponse = angular.identity),
    'a serializer': (defaults) => (defaults.paramSerializer = () => 'v=2'),
  };
  for (const [name, change] of Object.entries(changes)) {
    itSince(
      name === 'a serializer' ? 4 : 3,
      `notices ${name} in $http.defaults, on a plain hit`,
      () => {
        const before = $httpOnce('/a');
        sent()[0].answer('old');
        expect($httpOnce('/a')).toBe(before);
        change($http.defaults);
        expect($httpOnce('/a')).not.toBe(before);
        expect(sent().length).toBe(2);
      },
    );
  }

  it('follows the default that $http sends, of two whose names differ by case', () => {
    const { headers } = $http.defaults;
    headers.get = { authorization: 'never sent' };
    ['a', 'a', 'b'].forEach((next) => ((headers.common.Authorization = next), $httpOnce('/a')));
    headers.get.authorization = 'changed';
    $httpOnce('/a');
    expect(sent().map((request) => request.headers.Authorization)).toEqual(['a', 'b']);
  });

  it('calls no default header function that the call overrides', () => {
    $http.defaults.headers.common.Authorization = fail;
    ask({ headers: { authorization: undefined } });
    expect(sent().length).toBe(1);
  });

  itSince(4, "follows a serializer of the app's that reads more than the params", () => {
    $http.defaults.paramSerializer = () => `lang=${token}`;
    ['en', 'en', 'fi'].forEach((next) => ((token = next), $httpOnce('/a'), sent()));
    expect(sent().map(({ url }) => url)).toEqual(['/a?lang=en', '/a?lang=fi']);
  });

  it('sees params that were changed in place', () => {
    const params = { ids: [1], at: new Date(1) };
    [angular.noop, () => params.ids.push(2), () => params.at.setTime(2), angular.noop].forEach(
      (change) => (change(), ask({ params })),
    );
    expect(sent().length).toBe(3);
  });

  it('follows a default header that is a function or an object', () => {
    for (const header of [() => token, { toString: () => token }]) {
      $http.defaults.headers.common.Authorization = header;
      const [a, again, b] = ['a', 'a', 'b'].map((next) => ((token = next), $httpOnce('/a')));
      expect([a === again, a === b]).toEqual([true, false]);
    }
  });

  it("does not store a retry that went out with another user's token", () => {
    $http.defaults.headers.common.Authorization = 'first';
    const result = observe(ask({ retry: { minTimeout: 0 } }));
    sent()[0].answer('', 503);
    $http.defaults.headers.common.Authorization = 'second';
    $injector.get('$timeout').flush();
    sent()[1].answer('of second');
    $http.defaults.headers.common.Authorization = 'first';
    expect([sent()[1].headers.Authorization, result(), $httpOnce.peek('/a')]).toEqual([
      'second',
      { value: 'of second' },
      undefined,
    ]);
  });

  it('sends what it was given at the call, though the caller changes it before the digest', () => {
    const config = { method: 'POST', params: { q: { text: 'a' } }, data: { b: [1], a: 2 } };
    ask(config);
    config.params.q.text = 'changed';
    config.data.b.push(2);
    expect([decodeURIComponent(sent()[0].url), sent()[0].data]).toEqual([
      '/a?q={"text":"a"}',
      '{"b":[1],"a":2}',
    ]);
  });

  it('refuses a body or params that it cannot compare, and sends such a body as it is under a key', () => {
    const cycle = [];
    cycle.push(cycle);
    const form = new FormData();
    expectBadArgument(() => ask({ data: form }), '$httpOnce: cannot compare FormData; give a key');
    expectBadArgument(() => ask({ data: { file: new Blob() } }), 'cannot compare Blob');
    expectBadArgument(() => ask({ params: { cycle } }), 'cyclic or too deep');
    expectBadArgument(() => ask({ data: nested(5000) }), 'cyclic or too deep');
    const bodies = [form, new Blob(), new URLSearchParams('a=1')];
    bodies.forEach((data) =>
      ask({ method: 'POST', data, key: String(data), transformRequest: [] }),
    );
    expect(sent().map(({ data }) => bodies.indexOf(data))).toEqual([0, 1, 2]);
  });
});
