import { $http, $httpOnce, $injector, $q, $rootScope, $timeout, tick } from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import {
  CANCELED,
  expectBadArgument,
  expectUnhandled,
  itSince,
  observe,
  outcomeOf,
  PENDING,
  throwing,
} from '../support/helpers';
import { withInterceptor, withOnceDefaults } from '../support/modules';

describe('$httpOnce', () => {
  let sent;
  beforeEach(() => (sent = bootWithManualBackend()));
  const states = () => sent().map(({ state }) => state);
  const stored = (...urls) => urls.filter((url) => $httpOnce.peek(url) !== undefined);

  it('sends one request for callers at once and later, and gives them one promise', () => {
    const first = $httpOnce('/a');
    expect($httpOnce({ url: '/a' })).toBe(first);
    sent()[0].answer('{"n":1}', 200, 'ETag: x');
    expect($httpOnce('/a', { ttl: 5 })).toBe(first);
    expect($httpOnce('/a')).toBe(first);
    expect($httpOnce.response('/a')).toBe($httpOnce.response('/a'));
    const response = outcomeOf($httpOnce.response('/a')).value;
    expect(response.data).toBe(outcomeOf(first).value);
    expect([response.data, response.headers('ETag'), $httpOnce.stats()]).toEqual([
      { n: 1 },
      'x',
      { hits: 6, misses: 1, size: 1 },
    ]);
  });

  it('gives all callers the one failure, and asks again, even from a catch', () => {
    const results = [
      $httpOnce('/a'),
      $httpOnce.response('/a'),
      $httpOnce('/a', { copy: true }),
    ].map(observe);
    const again = observe($httpOnce('/a').catch(() => $httpOnce('/a')));
    sent()[0].answer('down', 500);
    sent()[1].answer('up');
    expect(new Set(results.map((read) => read().reason)).size).toBe(1);
    expect([results[0]().reason.status, again()]).toEqual([500, { value: 'up' }]);
  });

  it('reports a failure once when nobody handles it', () => {
    [1, 2].forEach(() => $httpOnce('/a'));
    sent()[0].answer('', 500);
    expectUnhandled(1);
  });

  it('ignores the caches of $http', () => {
    $http.defaults.cache = true;
    [0, 1].forEach((index) => {
      $httpOnce('/a', { force: true, cache: true });
      sent()[index].answer(`answer ${index}`);
    });
    expect($httpOnce.peek('/a')).toBe('answer 1');
  });

  it("runs interceptors, which see the app's options, not ours, and cannot change the caller's config", () => {
    let seen;
    const request = (config) => {
      seen = Object.keys(config);
      config.params.added = config.data.added = config.headers.added = 1;
      return config;
    };
    sent = bootWithManualBackend(withInterceptor(() => ({ request })));
    const makeConfig = () => ({
      method: 'post',
      params: {},
      data: {},
      headers: {},
      quiet: true,
      ttl: 5,
      retry: { retries: 1 },
      select: 'x',
      cancelOn: $rootScope,
    });
    const config = makeConfig();
    $httpOnce('/a', config);
    sent()[0].answer('');
    expect([config, sent()[0].url]).toEqual([makeConfig(), '/a?added=1']);
    expect(
      ['quiet', 'ttl', 'retry', 'select', 'cancelOn'].filter((name) => seen.includes(name)),
    ).toEqual(['quiet']);
  });

  itSince(6, 'takes a URL that $sce trusts', () => {
    const result = observe(
      $httpOnce($injector.get('$sce').trustAsResourceUrl('/a'), { method: 'JSONP' }),
    );
    sent()[0].answer('A');
    $httpOnce.invalidate('/a');
    expect([result(), $httpOnce.stats().size]).toEqual([{ value: 'A' }, 0]);
  });

  describe('a caller that leaves', () => {
    it('leaves alone, and the last to leave aborts the request', () => {
      const scopes = [$rootScope.$new(), $rootScope.$new()];
      const results = scopes.map((cancelOn) => observe($httpOnce('/a', { cancelOn })));
      scopes[0].$destroy();
      expect([results[0](), results[1](), states()]).toEqual([CANCELED, PENDING, ['open']]);
      scopes[1].$destroy();
      const next = observe($httpOnce('/a'));
      expect([results[1](), states()]).toEqual([CANCELED, ['aborted', 'open']]);
      sent()[1].answer('fresh');
      expect([next(), $httpOnce.peek('/a')]).toEqual([{ value: 'fresh' }, 'fresh']);
    });

    it('by its timeout is rejected as $http would', () => {
      const abort = $q.defer();
      const results = [100, $timeout(angular.noop, 100), abort.promise, 0, null].map((timeout) =>
        observe($httpOnce('/a', { timeout })),
      );
      abort.resolve();
      tick(100);
      sent()[0].answer('A');
      expect(results.map((read) => read().reason?.xhrStatus ?? read().value)).toEqual([
        'timeout',
        'timeout',
        'abort',
        'A',
        'A',
      ]);
      const { status, data, headers, config } = results[0]().reason;
      expect([status, data, headers('ETag'), headers(), config.url]).toEqual([
        -1,
        null,
        null,
        {},
        '/a',
      ]);
    });

    it('has no timer left once it is answered, or when its $timeout was cancelled', () => {
      const timer = $timeout(angular.noop, 100);
      const results = [100, timer].map((timeout) => observe($httpOnce('/a', { timeout })));
      $timeout.cancel(timer);
      sent()[0].answer('A');
      expect(results.map((read) => read())).toEqual([{ value: 'A' }, { value: 'A' }]);
    });
  });

  const supersede = {
    invalidate: () => $httpOnce.invalidate('/a'),
    clear: () => $httpOnce.clear(),
    force: () => $httpOnce('/a', { force: true }),
    put: () => $httpOnce.put('/a', 'new'),
  };
  for (const [name, act] of Object.entries(supersede)) {
    for (const status of [200, 500]) {
      it(`after ${name}, an old ${status} reaches its caller and leaves the newer entry alone`, () => {
        const old = observe($httpOnce.response('/a').catch(angular.identity));
        act();
        $httpOnce('/a');
        sent()[1]?.answer('new');
        sent()[0].answer('old', status);
        expect([old().value.data, $httpOnce.peek('/a')]).toEqual(['old', 'new']);
      });
    }
  }

  it('measures ttl for each caller from when the answer arrived', () => {
    [1, 2].forEach(() => $httpOnce('/a', { ttl: 0 }));
    tick(1000);
    sent()[0].answer('A');
    expect($httpOnce.peek('/a', { ttl: 0 })).toBeUndefined();
    tick(99);
    $httpOnce('/a', { ttl: 100 });
    tick(1);
    $httpOnce('/a');
    expect(sent().length).toBe(1);
    $httpOnce('/a', { ttl: 100 });
    sent()[1].answer('B');
    expect($httpOnce.peek('/a')).toBe('B');
  });

  it('selects and copies for each caller', () => {
    const data = JSON.parse('{"result":{"types":[1]},"__proto__":{"a":1}}');
    Object.assign(data, { self: data, at: new Date(5) });
    $httpOnce.put('/a', data);
    const ask = (config) => outcomeOf($httpOnce('/a', config));
    expect(ask({ select: 'result.types' }).value).toBe(data.result.types);
    expect(ask({ select: ({ at }) => +at })).toEqual({ value: 5 });
    expect(ask({ select: throwing('bug') })).toEqual({ reason: 'bug' });
    expect(outcomeOf($httpOnce.response('/a', { select: 'result' })).value).toEqual(
      jasmine.objectContaining({ status: 200, data: data.result }),
    );

    const copy = ask({ copy: true }).value;
    expect(Object.keys(copy)).toEqual(Object.keys(data));
    expect([copy.result, copy.self === copy, copy.at]).toEqual([data.result, true, data.at]);
    expect([copy.result.types === data.result.types, copy.at === data.at]).toEqual([false, false]);
    expect([ask().value === data, $httpOnce.peek('/a', { select: 'result.types[0]' })]).toEqual([
      true,
      1,
    ]);
  });

  it('shares the attempts of retry, and stops them when all have left', () => {
    const results = [$httpOnce('/a', { retry: 1 }), $httpOnce('/a')].map(observe);
    const cancelOn = $rootScope.$new();
    $httpOnce('/b', { retry: { retries: 5 }, cancelOn });
    sent().forEach((request) => request.answer('', 503));
    cancelOn.$destroy();
    tick(1000);
    sent()[2].answer('A');
    expect([results[0](), results[1](), sent().length, stored('/a')]).toEqual([
      { value: 'A' },
      { value: 'A' },
      3,
      ['/a'],
    ]);
  });

  it('peek sends nothing and counts nothing', () => {
    $httpOnce('/a');
    expect([stored('/a', '/b'), $httpOnce.stats()]).toEqual([[], { hits: 0, misses: 1, size: 0 }]);
    sent()[0].answer('');
  });

  it('invalidates by prefix, pattern or predicate', () => {
    const urls = [
      '/persons',
      '/persons?q=a',
      '/persons?q=ab',
      '/persons/2',
      '/persons2',
      '/x/persons',
    ];
    const droppedBy = (match) => {
      urls.forEach((url) => $httpOnce.put(url, 1));
      $httpOnce.invalidate(match);
      return urls.filter((url) => !stored(url).length);
    };
    expect([droppedBy('/persons'), droppedBy('/persons/'), droppedBy('/')]).toEqual([
      urls.slice(0, 4),
      urls.slice(0, 4),
      urls,
    ]);
    expect(droppedBy('/persons?q=a')).toEqual(['/persons?q=a']);
    expect(droppedBy(/q=a/g)).toEqual(['/persons?q=a', '/persons?q=ab']);
    expect(droppedBy((url) => url.endsWith('2'))).toEqual(['/persons/2', '/persons2']);

    $httpOnce.put('/keyed', 1, { key: 'k', params: { q: 1 } });
    $httpOnce.invalidate(/keyed\?q=1/);
    expect($httpOnce.peek('/any', { key: 'k' })).toBeUndefined();
  });

  it('warns, once, only of an unknown option that looks like a slip', () => {
    const slips = ['TTL', 'cancelon', 'selec', 'selects', 'retri', 'param', 'tlt'];
    [...slips, ...slips, 'ignoreLoadingBar', 'cache', 'toString'].forEach((name) =>
      $httpOnce.peek('/a', { [name]: 1 }),
    );
    expect($injector.get('$log').warn.logs).toEqual(
      slips.map((name) => [
        jasmine.stringContaining(`$httpOnce: unknown option "${name}"; it knows ttl,`),
      ]),
    );
  });

  it('invalidates by key, too', () => {
    ['me', 'me/2'].forEach((key) => $httpOnce.put('/a', 1, { key }));
    $httpOnce.invalidate('me');
    expect(['me', 'me/2'].map((key) => $httpOnce.peek('/a', { key }))).toEqual([undefined, 1]);
  });

  it('cancels a caller whose scope has ended, though the answer is stored', () => {
    const cancelOn = $rootScope.$new();
    $httpOnce.put('/a', 'A');
    expect(outcomeOf($httpOnce('/a', { cancelOn }))).toEqual({ value: 'A' });
    cancelOn.$destroy();
    expect(outcomeOf($httpOnce('/a', { cancelOn }))).toEqual(CANCELED);
  });

  describe('defaults', () => {
    it('keep 1000 answers, however many pass through', () => {
      for (let index = 0; index < 2500; index++) {
        $httpOnce.put(`/${index}`, index);
        $httpOnce(`/${index}`);
      }
      expect([$httpOnce.stats(), stored('/1499', '/1500')]).toEqual([
        { hits: 2500, misses: 0, size: 1000 },
        ['/1500'],
      ]);
    });

    it('drop the least recently used, and never a request in flight', () => {
      sent = bootWithManualBackend(withOnceDefaults({ capacity: 2 }));
      const flying = $httpOnce('/flying');
      ['/a', '/b'].forEach((url) => $httpOnce.put(url, 1));
      $httpOnce('/a');
      $httpOnce.put('/c', 1);
      expect([stored('/a', '/b', '/c'), $httpOnce('/flying') === flying]).toEqual([
        ['/a', '/c'],
        true,
      ]);
      sent()[0].answer(1);
      expect(stored('/a', '/c', '/flying')).toEqual(['/c', '/flying']);
    });

    it('set ttl and copy, which a caller can override', () => {
      sent = bootWithManualBackend(withOnceDefaults({ ttl: 10, copy: true }));
      const data = { n: 1 };
      $httpOnce.put('/a', data);
      data.n = 2;
      const [shared, again] = [1, 2].map(() => outcomeOf($httpOnce('/a', { copy: false })).value);
      expect([shared, shared === again, outcomeOf($httpOnce('/a')).value === shared]).toEqual([
        { n: 1 },
        true,
        false,
      ]);
      tick(10);
      expect([$httpOnce.peek('/a'), $httpOnce.peek('/a', { ttl: Infinity })]).toEqual([
        undefined,
        { n: 1 },
      ]);
    });

    it('expire a plain hit too', () => {
      sent = bootWithManualBackend(withOnceDefaults({ ttl: 10 }));
      [0, 1].forEach((index) => ($httpOnce('/a'), sent()[index].answer(''), tick(10)));
      expect($httpOnce.stats().misses).toBe(2);
    });

    it('are checked', () => {
      const injector = angular.injector(['ng', 'qUtils', withOnceDefaults({ capacity: 0 })]);
      expectBadArgument(() => injector.get('$httpOnce'), 'capacity must be');
    });
  });

  it('refuses bad arguments and sends nothing', () => {
    const bad = {
      ttl: -1,
      force: 1,
      key: 1,
      copy: 'yes',
      select: 1,
      retry: true,
      timeout: '5',
      cancelOn: 1,
    };
    Object.entries(bad).forEach(([name, value]) =>
      expectBadArgument(() => $httpOnce('/a', { [name]: value }), `$httpOnce: ${name} must be`),
    );
    expectBadArgument(() => $httpOnce('/a', { retry: -1 }), 'retries must be');
    expectBadArgument(() => $httpOnce('/a', { select: 'a..' }), '$httpOnce: select:');
    [undefined, {}, 5].forEach((target) =>
      expectBadArgument(() => $httpOnce(target), 'url must be a string'),
    );
    [undefined, '', 5].forEach((match) =>
      expectBadArgument(() => $httpOnce.invalidate(match), 'match must be'),
    );
    expect(sent()).toEqual([]);
  });
});
