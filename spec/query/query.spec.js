import {
  $http,
  $httpOnce,
  $injector,
  $q,
  $query,
  $rootScope,
  digest,
  digests,
  logged,
  tick,
} from '../support/app';
import {
  CANCELED,
  expectBadArgument,
  observe,
  outcomeOf,
  PENDING,
  throwing,
} from '../support/helpers';
import {
  answer,
  answered,
  asked,
  bootLive,
  live,
  names,
  person,
  scope,
  sent,
  useLiveApp,
} from '../support/live';
import { config, intercepting, withOnceDefaults, withValue } from '../support/modules';

const stateOf = ({ value, error, pending, loading, previous }) => ({
  value,
  error: error?.status,
  pending,
  loading,
  previous,
});
const IDLE = {
  value: undefined,
  error: undefined,
  pending: false,
  loading: false,
  previous: false,
};

describe('$query', () => {
  useLiveApp();

  it('loads, and then has the value, its time and its headers', () => {
    const query = live('/a');
    const result = observe(query.promise);
    expect([stateOf(query), query.headers('ETag'), query.then]).toEqual([
      { ...IDLE, pending: true, loading: true },
      null,
      undefined,
    ]);
    tick(30);
    answer('/a', 0, 200, 'ETag: x');
    expect([stateOf(query), query.updatedAt, query.headers('ETag'), query.headers('None')]).toEqual(
      [{ ...IDLE, value: 0 }, Date.now(), 'x', null],
    );
    expect([result(), outcomeOf(query.promise)]).toEqual([{ value: 0 }, { value: 0 }]);
    expect(Object.keys(JSON.parse(angular.toJson(query)))).toEqual([
      'value',
      'pending',
      'loading',
      'previous',
      'updatedAt',
    ]);
  });

  it('shares one cache with $httpOnce, both ways', () => {
    const early = observe($httpOnce('/a'));
    const queries = [live('/a'), live({ url: '/a' })];
    const late = observe($httpOnce('/a'));
    answer('/a', [1]);
    expect(new Set([early().value, late().value, ...queries.map(({ value }) => value)]).size).toBe(
      1,
    );
    $httpOnce('/a', { force: true });
    answer('/a', [2]);
    expect(queries.map(({ value }) => value)).toEqual([[2], [2]]);
    $httpOnce.put('/a', [3]);
    expect([queries[1].value, sent().length]).toEqual([[3], 2]);
  });

  it('takes a put in place of the request under way', () => {
    const query = live('/a');
    const result = observe(query.promise);
    $httpOnce.put('/a', 'put');
    expect([result(), query.pending, sent()[0].state]).toEqual([
      { value: 'put' },
      false,
      'aborted',
    ]);
  });

  it('has a stored answer at once, and asks again if that is older than ttl', () => {
    $httpOnce.put('/a', 'old');
    tick(4999);
    expect([stateOf(live('/a')), asked()]).toEqual([{ ...IDLE, value: 'old' }, []]);
    tick(1);
    expect(asked()).toEqual([]);
    const query = live('/a');
    expect([stateOf(query), asked()]).toEqual([{ ...IDLE, value: 'old', pending: true }, ['/a']]);
    expect(outcomeOf($httpOnce('/a'))).toEqual({ value: 'old' });
    answer('/a', '', 500);
    expect([stateOf(query), outcomeOf($httpOnce('/a'))]).toEqual([
      { ...IDLE, value: 'old', error: 500 },
      { value: 'old' },
    ]);
  });

  it('holds a failure, unreported, until a success', () => {
    const query = answered('/a', 'A');
    query.refresh();
    query.promise;
    answer('/a', '', 500);
    expect([query.value, outcomeOf(query.promise).reason, logged]).toEqual(['A', query.error, []]);
    const result = observe(query.refresh());
    expect(query.error.status).toBe(500);
    answer('/a', 'B');
    expect([result(), query.error]).toEqual([{ value: 'B' }, undefined]);
  });

  it('refreshes once more after the request under way, however often it is asked to', () => {
    const query = live('/a');
    const [current, ...refreshed] = [query.promise, query.refresh(), query.refresh()].map(observe);
    answer('/a', 'first');
    expect([current(), refreshed[0](), query.value, asked()]).toEqual([
      { value: 'first' },
      PENDING,
      'first',
      ['/a'],
    ]);
    answer('/a', 'second');
    expect([refreshed.map((read) => read().value), asked()]).toEqual([['second', 'second'], []]);
  });

  it('keeps its value past the capacity of the cache', () => {
    bootLive(withOnceDefaults({ capacity: 1 }));
    const query = answered('/a', 'A');
    $httpOnce.put('/b', 'B');
    expect([$httpOnce.peek('/a'), query.value, asked()]).toEqual([undefined, 'A', []]);
  });

  describe('with a request that changes', () => {
    let page;
    const paged = (options) => (
      (page = 1),
      live(() => page && { url: '/a', params: { page } }, options)
    );

    it('leaves the old one, whose answer is never shown, and forgets its error', () => {
      const query = paged();
      const first = observe(query.promise);
      $httpOnce('/a', { params: { page } });
      page = 2;
      answer('/a?page=1', 'one');
      expect([first(), stateOf(query)]).toEqual([
        CANCELED,
        { ...IDLE, pending: true, loading: true },
      ]);
      answer('/a?page=2', '', 500);
      page = 1;
      digest();
      expect(stateOf(query)).toEqual({ ...IDLE, value: 'one' });
    });

    it('asks nothing while the request is falsy', () => {
      const query = paged();
      page = 0;
      digest();
      expect([stateOf(query), sent()[0].state, outcomeOf(query.refresh())]).toEqual([
        IDLE,
        'aborted',
        { value: undefined },
      ]);
    });

    it('compares it by content, and sees an object that was changed in place', () => {
      const params = { tags: ['a'], at: new Date(0) };
      let reads = 0;
      live(() => ({
        url: '/a',
        params: reads++ % 2 ? params : { at: params.at, tags: params.tags },
        transformResponse: (data) => data,
        headers: { a: () => 'b' },
      }));
      [digest, () => params.tags.push('b'), () => params.at.setTime(1), digest].forEach(
        (change) => (change(), digest()),
      );
      expect(sent().map(({ state }) => state)).toEqual(['aborted', 'aborted', 'open']);
    });

    it('settles on a cyclic request under a key', () => {
      const data = {};
      data.left = data.right = data;
      live(() => ({ url: '/a', key: 'a', data, transformRequest: [] }));
      expect(asked()).toEqual(['/a']);
    });

    it("follows it in a digest of the view's scope alone, and in a method called before any digest", () => {
      const query = paged();
      answer('/a?page=1', 'one');
      page = 2;
      scope.$digest();
      expect(query.value).toBeUndefined();
      page = 3;
      query.refresh();
      expect(asked().at(-1)).toBe('/a?page=3');
    });

    it('does not send the old request for an invalidation in the same digest', () => {
      paged();
      answer('/a?page=1', 'one');
      page = 2;
      $httpOnce.invalidate('/a');
      expect(sent().map(({ url }) => url)).toEqual(['/a?page=1', '/a?page=2']);
    });

    it('keeps the previous value with keepPrevious, through a failure too', () => {
      const query = paged({ keepPrevious: true });
      answer('/a?page=1', 'one', 200, 'X-Total-Count: 5');
      page = 2;
      digest();
      expect(stateOf(query)).toEqual({ ...IDLE, value: 'one', pending: true, previous: true });
      answer('/a?page=2', '', 500);
      expect([stateOf(query), query.headers('X-Total-Count')]).toEqual([
        { ...IDLE, value: 'one', error: 500, previous: true },
        '5',
      ]);
      page = 3;
      answer('/a?page=3', 'three');
      expect(stateOf(query)).toEqual({ ...IDLE, value: 'three' });
    });

    it('debounces a change, but not the first request, a stored answer or a refresh', () => {
      const query = paged({ debounce: 100 });
      answer('/a?page=1', 'one');
      [2, 3].forEach((next) => ((page = next), digest(), tick(99)));
      expect([query.pending, asked()]).toEqual([true, []]);
      tick(1);
      expect(asked()).toEqual(['/a?page=3']);
      page = 1;
      digest();
      expect(stateOf(query)).toEqual({ ...IDLE, value: 'one' });
      page = 4;
      query.refresh();
      expect(asked()).toEqual(['/a?page=4']);
    });

    it('ends a debounce when somebody else gets the answer', () => {
      const query = paged({ debounce: Infinity });
      page = 2;
      digest();
      $httpOnce.put('/a?page=2', 'two');
      expect([stateOf(query), asked()]).toEqual([{ ...IDLE, value: 'two' }, []]);
    });

    it('selects anew when only select changes', () => {
      let select = 'a';
      const query = live(() => ({ url: '/a', select, ttl: undefined }));
      answer('/a', { a: 1, b: 2 });
      select = 'b';
      expect([asked(), query.value]).toEqual([[], 2]);
    });

    it('reports a bad one once, and leaves the old one', () => {
      let url = '/a';
      const query = live(() => ({ url }));
      answer('/a', 'A');
      url = 5;
      [1, 2].forEach(digest);
      expect([query.value, logged.splice(0).map(String)]).toEqual([
        undefined,
        [jasmine.stringContaining('$query: url must be a string')],
      ]);
    });
  });

  describe('when it is invalidated', () => {
    it('asks once for all in one digest, and for all that share', () => {
      const queries = [answered('/a?x=1', 1), live('/a?x=1'), answered('/other', 1)];
      $rootScope.$apply(() =>
        [1, 2, 3].reduce((chain) => chain.then(() => $httpOnce.invalidate('a')), $q.when()),
      );
      expect([asked(), queries[0].value]).toEqual([['/a?x=1'], 1]);
      answer('/a?x=1', 2);
      expect([queries.map(({ value }) => value), asked()]).toEqual([[2, 2, 1], []]);
    });

    it('during the first request, twenty times, shows that answer and asks once more', () => {
      const query = live('/a');
      for (let count = 0; count < 20; count++) (digest(), $httpOnce.invalidate('/a'));
      answer('/a', 'first');
      expect(stateOf(query)).toEqual({ ...IDLE, value: 'first', pending: true });
      answer('/a', 'second');
      expect([query.value, sent().length]).toEqual(['second', 2]);
    });

    it('never shows an older answer over a newer one', () => {
      const query = live('/a');
      $httpOnce('/a');
      $httpOnce.invalidate('/a');
      $httpOnce('/a');
      sent()[1].answer('new');
      sent()[0].answer('old');
      expect([query.value, asked()]).toEqual(['new', []]);
    });

    it('by its key asks too', () => {
      answered('/a', 1, { key: 'me' });
      $httpOnce.invalidate('me');
      expect(asked()).toEqual(['/a']);
    });
  });

  describe('beside interceptors', () => {
    it('keeps its value through a failure that one swallowed, and takes that only for want of a value', () => {
      bootLive(intercepting({ responseError: () => ({ data: 'spare' }) }));
      const query = live('/a');
      const seen = [500, 200, 500].map(
        (status) => (answer('/a', 'real', status), query.refresh(), query.value),
      );
      expect([seen, query.error]).toEqual([['spare', 'real', 'real'], undefined]);
    });

    for (const [name, ask] of Object.entries({
      refresh: (query) => query.refresh(),
      invalidation: () => $httpOnce.invalidate('/a'),
    })) {
      it(`asks at once on a ${name} while one holds a failure`, () => {
        bootLive(intercepting({ responseError: () => $q.defer().promise }));
        const query = live('/a');
        answer('/a', '', 401);
        expect(stateOf(query)).toEqual(IDLE);
        ask(query);
        answer('/a', 'A');
        expect(query.value).toBe('A');
      });
    }

    it('shows the repeat of a failure that one held', () => {
      let repeat;
      bootLive(
        intercepting({
          responseError: (failure) =>
            $q((resolve) => (repeat = () => resolve($http(failure.config)))),
        }),
      );
      const query = live('/a');
      answer('/a', '', 401);
      repeat();
      expect([asked(), query.pending]).toEqual([['/a'], true]);
      answer('/a', 'A');
      expect(query.value).toBe('A');
    });
  });

  describe('takes the options of $httpOnce:', () => {
    it('select, whose throw is a failure', () => {
      const query = answered('/a', { list: [person(1)] }, { select: ({ list }) => list.slice() });
      $httpOnce.put('/a', {});
      expect([names(query), query.error, outcomeOf(query.promise).reason]).toEqual([
        'P1',
        jasmine.any(TypeError),
        query.error,
      ]);
      expect(live('/a', { select: throwing('bug') }).error).toBe('bug');
    });

    it('copy and force', () => {
      $httpOnce.put('/a', { n: 1 });
      const query = live('/a', { copy: true, force: true });
      expect([query.value, query.value === $httpOnce.peek('/a'), asked()]).toEqual([
        { n: 1 },
        false,
        ['/a'],
      ]);
    });

    it('timeout, retry and staleIfError', () => {
      const slow = live('/slow', { timeout: 50 });
      const flaky = answered('/a', 'A', { retry: 1, staleIfError: 5000 });
      flaky.refresh();
      answer('/a', '', 503);
      tick(1000);
      expect([slow.error.status, flaky.pending]).toEqual([-1, true]);
      answer('/a', '', 503);
      expect(stateOf(flaky)).toEqual({ ...IDLE, value: 'A' });
    });

    it("and hands the app's own on to interceptors, warning only of a slip", () => {
      let seen;
      bootLive(intercepting({ request: (given) => (seen = given) }));
      answered('/a', 1, { quiet: true, keepprevious: true, idKey: 'n', ttl: 1 });
      expect(['quiet', 'idKey', 'ttl', 'cancelOn'].filter((name) => name in seen)).toEqual([
        'quiet',
      ]);
      expect($injector.get('$log').warn.logs).toEqual([
        [jasmine.stringContaining('$query: unknown option "keepprevious"')],
      ]);
    });
  });

  describe('stops', () => {
    const watchers = () =>
      [$rootScope, scope].reduce((count, each) => count + (each.$$watchers?.length ?? 0), 0);

    it('with its value, its promise cancelled and its request aborted', () => {
      const query = answered('/a', 'A');
      const result = observe(query.refresh());
      digest();
      query.stop();
      $httpOnce.put('/a', 'B');
      expect([stateOf(query), result(), outcomeOf(query.refresh()), sent()[1].state]).toEqual([
        { ...IDLE, value: 'A' },
        CANCELED,
        CANCELED,
        'aborted',
      ]);
    });

    it('without aborting what another waits for', () => {
      const [leaving, staying] = [live('/a'), live('/a')];
      leaving.stop();
      answer('/a', 'A');
      expect([leaving.value, staying.value]).toEqual([undefined, 'A']);
    });

    it('before it starts, on a scope that has ended', () => {
      scope.$destroy();
      const query = live(fail);
      expect([stateOf(query), outcomeOf(query.promise), sent()]).toEqual([IDLE, CANCELED, []]);
    });

    it('and leaves no watcher, of which a fixed request has none of its own', () => {
      const queries = [answered('/a', 1), live('/a'), live('/a')];
      expect(watchers()).toBe(1);
      queries.push($query(() => '/a'));
      expect(watchers()).toBe(2);
      queries.forEach((query) => query.stop());
      expect(watchers()).toBe(0);
    });
  });

  it('costs no digest for an answer beyond that of $http, and gets one for a put outside a digest', () => {
    const digestsOf = (act) => {
      digest();
      tick();
      const before = digests;
      act();
      tick();
      return digests - before;
    };
    $http.get('/plain');
    [1, 2, 3].forEach(() => live('/a'));
    const requests = sent();
    expect(requests.map((request) => digestsOf(() => request.answer('A')))).toEqual([1, 1]);
    expect(digestsOf(() => $httpOnce.put('/a', 'B'))).toBe(1);
  });

  it('has defaults on its provider', () => {
    const defaults = { ttl: 10, retry: 1, idKey: 'code' };
    bootLive(config('$queryProvider', (provider) => Object.assign(provider.defaults, defaults)));
    $httpOnce.put('/a', [{ code: 'x' }]);
    tick(10);
    const query = live('/a', { ttl: undefined });
    const [record] = query.value;
    answer('/a', '', 503);
    tick(1000);
    answer('/a', [{ code: 'y' }, { code: 'x' }]);
    expect(query.value[1]).toBe(record);
  });

  it('works under a $window that a spec has replaced', () => {
    bootLive(
      withValue('$window', { location: {} }),
      withValue('$document', angular.element(document)),
      withValue('$sniffer', {}),
    );
    expect(answered('/a', 'A').value).toBe('A');
  });

  it('refuses bad arguments and sends nothing', () => {
    const bad = {
      ttl: -1,
      interval: '5',
      debounce: -1,
      keepPrevious: 1,
      refreshOnFocus: 0,
      idKey: 1,
      items: [],
      load: 1,
      cancelOn: 1,
    };
    Object.entries(bad).forEach(([name, value]) =>
      expectBadArgument(() => $query('/a', { [name]: value }), `$query: ${name} must be`),
    );
    expectBadArgument(() => $query(5), '$query: url must be a string');
    expectBadArgument(() => $query('/a', null), '$query: options must be');
    expectBadArgument(
      () => $query(() => ({ url: '/a', cancelOn: scope })),
      'cancelOn belongs in the options',
    );
    expectBadArgument(() => $query.pages('/a', {}), '$query.pages: next must be a function');
    expect(sent()).toEqual([]);
  });
});
