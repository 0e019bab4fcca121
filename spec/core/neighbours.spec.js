import {
  $emitter,
  $http,
  $httpBackend,
  $httpDelay,
  $httpOnce,
  $injector,
  $q,
  $qUtils,
  $rootScope,
  boot,
  bootExactly,
  digest,
  digests,
  MINOR,
  pendingTimers,
  tick,
} from '../support/app';
import {
  CANCELED,
  expectUnhandled,
  itSince,
  manualTask,
  observe,
  outcomeOf,
  PENDING,
} from '../support/helpers';
import { config, withDecorator, withFactory, withInterceptor, withValue } from '../support/modules';

const orders = {
  before: (module) => ['ngMock', module, 'qUtils'],
  after: (module) => ['ngMock', 'qUtils', module],
};

describe('beside the rest of an app', () => {
  it('adds no member to $q or $http, starts no timer and causes no digest', () => {
    const members = () =>
      [$q, $q.when(), Object.getPrototypeOf($q.when()), $http, $httpBackend].map(Object.keys);
    bootExactly('ngMock');
    const without = members();
    bootExactly('ngMock', 'qUtils');
    expect($injector.get('$browser').deferredFns).toEqual([]);
    tick(1e6);
    expect(digests).toBe(0);
    expect(members()).toEqual(without);
  });

  for (const [order, modulesWith] of Object.entries(orders)) {
    describe(`loaded ${order} qUtils`, () => {
      const handlers = {
        factory: (spy) => withFactory('$exceptionHandler', () => spy),
        value: (spy) => withValue('$exceptionHandler', spy),
        decorator: (spy) => withDecorator('$exceptionHandler', () => spy),
      };

      for (const [kind, install] of Object.entries(handlers)) {
        it(`an $exceptionHandler ${kind} hears real failures and no cancellation`, () => {
          const spy = jasmine.createSpy();
          bootExactly(...modulesWith(install(spy)));
          const search = $qUtils.latest(() => $q.reject('real'));
          search().then(fail);
          search().then(fail);
          digest();
          expect(spy.calls.allArgs()).toEqual(
            MINOR >= 6 ? [['Possibly unhandled rejection: real']] : [],
          );

          const handler = $injector.get('$exceptionHandler');
          handler.calls.reset();
          handler('one');
          handler(1, 2, 3);
          expect(handler.calls.allArgs()).toEqual([['one'], [1, 2, 3]]);
        });
      }

      it('decorators of $q, $http and $httpBackend all take part', () => {
        const seen = [];
        const wrapping = (name) => ($delegate) =>
          angular.extend((...args) => (seen.push(name), $delegate(...args)), $delegate);
        const module = angular.module(`decorators ${order}`, []);
        ['$q', '$http', '$httpBackend'].forEach((name) =>
          module.config(withDecorator(name, wrapping(name))),
        );
        bootExactly(...modulesWith(module.name));
        $httpDelay.set(50);
        $httpBackend.expectGET('/a').respond('A');
        const result = observe($qUtils.try(() => $httpOnce('/a')));
        $httpBackend.flush();
        expect(result()).toBe(PENDING);
        tick(50);
        expect(result()).toEqual({ value: 'A' });
        expect(seen).toEqual(['$http', '$httpBackend']);
      });
    });
  }

  it('keeps the members of a decorated service live, both ways', () => {
    const handler = Object.assign(() => handler.count++, { count: 0 });
    boot(withValue('$exceptionHandler', handler));
    const decorated = $injector.get('$exceptionHandler');
    decorated.count = 10;
    decorated();
    handler.later = 'added';
    expect([decorated.count, handler.count, decorated.later]).toEqual([11, 11, 'added']);
  });

  it('leaves alone a service that a spec replaced with an object', () => {
    const stub = {};
    const injector = angular.injector(['ng', 'ngMock', 'qUtils', withValue('$httpBackend', stub)]);
    expect(injector.get('$httpBackend')).toBe(stub);
  });

  it('lets an $exceptionHandler inject $httpBackend', () => {
    const reporter = withFactory('$exceptionHandler', ['$httpBackend', () => angular.noop]);
    expect(() =>
      angular.injector(['ng', 'qUtils', reporter], true).get('$httpBackend'),
    ).not.toThrow();
  });

  it('serves an interceptor that gets its token through $httpOnce', () => {
    boot(
      withInterceptor((injector) => ({
        request: (given) =>
          given.url === '/token'
            ? given
            : injector
                .get('$httpOnce')('/token')
                .then((token) => ({ ...given, headers: { token } })),
      })),
    );
    $httpBackend.expectGET('/token').respond('T');
    $httpBackend.whenGET(/^\/[ab]$/, { token: 'T' }).respond('ok');
    const results = observe($q.all([$httpOnce('/a'), $httpOnce('/b')]));
    $httpBackend.flush();
    expect(results()).toEqual({ value: ['ok', 'ok'] });
  });

  it('shares, and can abort, a request that an interceptor repeats after a 401', () => {
    boot(
      withInterceptor((injector) => ({
        responseError: (response) =>
          response.status === 401 ? injector.get('$http')(response.config) : $q.reject(response),
      })),
    );
    ['/a', '/b'].forEach((url) => $httpBackend.expectGET(url).respond(401, ''));
    ['/a', '/b'].forEach((url) => $httpBackend.expectGET(url).respond('ok'));
    const cancelOn = $rootScope.$new();
    const results = [$httpOnce('/a'), $httpOnce('/a'), $httpOnce('/b', { cancelOn })].map(observe);
    $httpBackend.flush(2);
    cancelOn.$destroy();
    digest();
    expect($http.pendingRequests.map(({ url }) => url)).toEqual(['/a']);
    $httpBackend.flush();
    expect(results.map((read) => read())).toEqual([{ value: 'ok' }, { value: 'ok' }, CANCELED]);
  });

  it('works with useApplyAsync(true)', () => {
    boot(config('$httpProvider', (provider) => provider.useApplyAsync(true)));
    $httpDelay.set(10);
    $httpBackend.expectGET('/a').respond('A');
    const shown = [];
    [1, 2].forEach(() => $httpOnce('/a').then((data) => shown.push(data)));
    $httpBackend.flush();
    tick(10);
    expect(shown).toEqual(['A', 'A']);
  });

  itSince(6, 'works with errorOnUnhandledRejections(false)', () => {
    boot(config('$qProvider', (provider) => provider.errorOnUnhandledRejections(false)));
    const save = $qUtils.queue(() => $q.reject('ignored'));
    save();
    expect(outcomeOf(save())).toEqual({ reason: 'ignored' });
    expectUnhandled(0);
  });

  it('shares nothing with a second app on the page', () => {
    const other = angular.injector(['ng', 'ngMock', 'qUtils'], true);
    boot();
    $httpOnce.put('/a', 'mine');
    $httpDelay.set(5);
    expect([other.get('$httpOnce').peek('/a'), other.get('$httpDelay').get()]).toEqual([
      undefined,
      undefined,
    ]);

    const { signal: cancelOn } = new AbortController();
    const theirs = other.get('$qUtils').try(() => 1, { cancelOn });
    const mine = observe($qUtils.try(() => theirs, { cancelOn }));
    expect(mine()).toBe(PENDING);
    other.get('$rootScope').$digest();
    expect(mine()).toEqual({ value: 1 });
  });

  it('uses no native promise', () => {
    boot();
    const then = spyOn(Promise.prototype, 'then').and.callThrough();
    const task = manualTask();
    const emitter = $emitter();
    const result = observe($qUtils.sequence([() => $qUtils.retry(task), () => emitter.next('a')]));
    task.runs[0].resolve(1);
    emitter.emit('a', 2);
    expect(result()).toEqual({ value: [1, 2] });
    expect([then.calls.count(), pendingTimers()]).toEqual([0, 0]);
  });
});
