import {
  $http,
  $httpBackend,
  $httpOnce,
  $injector,
  $q,
  $rootScope,
  $timeout,
  boot,
  bootExactly,
  digest,
  pendingTimers,
  tick,
} from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import { CANCELED, observe, outcomeOf, PENDING, xhrStatus } from '../support/helpers';
import { config, intercepting, withDecorator } from '../support/modules';

describe('$httpOnce beside an interceptor', () => {
  let sent;
  const bootWith = (...interceptors) =>
    (sent = bootWithManualBackend(...interceptors.map(intercepting)));
  const states = () => sent().map(({ state }) => state);
  const JSON_TYPE = 'Content-Type: application/json';

  function ask(body, status, headers) {
    const result = observe($httpOnce('/a'));
    sent().at(-1).answer(body, status, headers);
    return result();
  }

  describe('that makes a success of a failure', () => {
    const recoveries = {
      'the response': [(response) => response, 'down'],
      'a response with another status': [(response) => ({ ...response, status: 200 }), 'down'],
      'a bare response': [() => ({ data: 'spare' }), 'spare'],
      data: [() => ['spare'], ['spare']],
      nothing: [() => {}, undefined],
    };
    for (const [name, [responseError, value]] of Object.entries(recoveries)) {
      it(`by giving ${name} reaches those who wait, and is not stored`, () => {
        bootWith({ responseError });
        const joined = observe($httpOnce('/a', { copy: true }));
        expect([ask('down', 500), joined()]).toEqual([{ value }, { value }]);
        expect([ask('up', 200), $httpOnce.peek('/a'), sent().length]).toEqual([
          { value: 'up' },
          'up',
          2,
        ]);
      });
    }

    it('is not stored when a 200 could not be read', () => {
      bootWith({ responseError: () => ({ data: 'spare', status: 200 }) });
      $http.defaults.transformResponse = () => {
        throw new Error('broken');
      };
      expect([ask('x', 200), $httpOnce.peek('/a')]).toEqual([{ value: 'spare' }, undefined]);
      $injector.get('$exceptionHandler').errors.length = 0;
    });

    it('is not stored when nothing was sent', () => {
      bootWith(
        { responseError: () => ({ data: 'spare', status: 200 }) },
        { request: () => $q.reject('offline') },
      );
      expect([outcomeOf($httpOnce('/a')), $httpOnce.peek('/a'), sent()]).toEqual([
        { value: 'spare' },
        undefined,
        [],
      ]);
    });

    it('is not stored when it is the answer of another URL', () => {
      for (const configOf of [
        (failed) => ({ ...failed, url: '/spare' }),
        () => ({ url: '/spare' }),
      ]) {
        bootWith({ responseError: (failure) => $http(configOf(failure.config)) });
        const result = observe($httpOnce('/a'));
        sent()[0].answer('', 500);
        sent()[1].answer('spare');
        expect([result(), $httpOnce.peek('/a')]).toEqual([{ value: 'spare' }, undefined]);
      }
    });
  });

  describe('that gives the data for the response', () => {
    for (const body of [0, false, null, '', [], { data: [1], status: 200, config: {} }]) {
      it(`gives and stores ${JSON.stringify(body)}`, () => {
        bootWith({ response: ({ data }) => data });
        expect([ask(body, 201, 'ETag: x'), outcomeOf($httpOnce('/a'))]).toEqual([
          { value: body },
          { value: body },
        ]);
        const { data, status, headers } = outcomeOf($httpOnce.response('/a')).value;
        expect([data, status, headers('ETag'), sent().length]).toEqual([body, 201, 'x', 1]);
      });
    }

    it('gives a part of the body that has a field named data', () => {
      bootWith({ response: ({ data }) => data.result });
      expect(ask({ result: { data: 1 } })).toEqual({ value: { data: 1 } });
    });

    it('gives the whole body of a failure that another has swallowed', () => {
      bootWith({ response: ({ data }) => data }, { responseError: angular.identity });
      expect(ask({ data: 1 }, 500)).toEqual({ value: { data: 1 } });
    });

    it('still reads a response that was cut down', () => {
      bootWith({ response: ({ data, status }) => ({ data, status }) });
      expect(ask({ data: 1 })).toEqual({ value: { data: 1 } });
    });
  });

  it('does not store a 200 that it makes a failure of', () => {
    bootWith({ response: () => $q.reject('refused') });
    expect([ask('A'), $httpOnce.peek('/a')]).toEqual([{ reason: 'refused' }, undefined]);
  });

  it('that reshapes failures does not make retry repeat a 404', () => {
    bootWith({ responseError: () => $q.reject(new Error('reshaped')) });
    const result = observe($httpOnce('/a', { retry: 5 }));
    [503, 404].forEach((status, index) => (sent()[index].answer('', status), digest(), tick(2000)));
    expect([result().reason.message, sent().length]).toEqual(['reshaped', 2]);
  });

  describe('that holds a failure', () => {
    let held;
    const holding = {
      responseError(failure) {
        const deferred = $q.defer();
        held.push({ ...deferred, config: failure.config });
        return deferred.promise;
      },
    };
    beforeEach(() => (held = []));

    it('lets new callers send their own request, whose answer is the one stored', () => {
      bootWith(holding);
      const first = observe($httpOnce('/a'));
      sent()[0].answer('', 401);
      expect([ask('new'), first()]).toEqual([{ value: 'new' }, PENDING]);
      held[0].resolve($http(held[0].config));
      sent()[2].answer('repeated');
      expect([first(), $httpOnce.peek('/a')]).toEqual([{ value: 'repeated' }, 'new']);
    });

    const repeats = {
      'its config': (given) => given,
      'a copy of its config': (given) => angular.copy(given),
      'a config of its own': ({ url }) => ({ url }),
    };
    for (const [name, configOf] of Object.entries(repeats)) {
      it(`stores a repeat with ${name} that ends in 2xx`, () => {
        bootWith(holding);
        expect(ask('', 401)).toBe(PENDING);
        held[0].resolve($http(configOf(held[0].config)));
        sent()[1].answer('A');
        expect($httpOnce.peek('/a')).toBe('A');
      });
    }

    it('shares a repeat that is under way', () => {
      bootWith(holding);
      ask('', 401);
      held[0].resolve($http(held[0].config));
      digest();
      expect([ask('A'), sent().length]).toEqual([{ value: 'A' }, 2]);
    });

    it('does not store a repeat that went out with other default headers, though they are back', () => {
      bootWith(holding);
      ask('', 401);
      $http.defaults.headers.common.Authorization = 'user';
      held[0].resolve($http(held[0].config));
      digest();
      delete $http.defaults.headers.common.Authorization;
      sent()[1].answer('private');
      expect([sent()[1].headers.Authorization, $httpOnce.peek('/a')]).toEqual(['user', undefined]);
    });

    it('may itself ask for the same URL', () => {
      bootWith({ responseError: () => $httpOnce.response('/a') });
      const result = observe($httpOnce('/a'));
      sent()[0].answer('', 401);
      sent()[1].answer('A');
      expect(result()).toEqual({ value: 'A' });
    });
  });

  describe('that sets a timeout', () => {
    const timeouts = {
      number: [() => 8000, 'timeout'],
      $timeout: [() => $timeout(angular.noop, 8000), 'timeout'],
      promise: [() => $timeout(angular.noop, 8000).then(angular.noop), 'abort'],
    };
    for (const [name, [make, status]] of Object.entries(timeouts)) {
      const setting = { request: (given) => ((given.timeout = given.timeout || make()), given) };

      it(`as a ${name} makes the request fail then, as it does for $http`, () => {
        bootWith(setting);
        const result = observe($httpOnce('/a'));
        digest();
        tick(7999);
        expect(result()).toBe(PENDING);
        tick(1);
        expect([result().reason.status, result().reason.xhrStatus, states()]).toEqual([
          -1,
          xhrStatus(status),
          ['aborted'],
        ]);
      });

      it(`as a ${name} still lets the last caller abort`, () => {
        bootWith(setting);
        const cancelOn = $rootScope.$new();
        const result = observe($httpOnce('/a', { cancelOn }));
        digest();
        cancelOn.$destroy();
        expect([result(), states()]).toEqual([CANCELED, ['aborted']]);
        tick(8000);
      });
    }

    it("by default leaves a caller's own alone, which still ends that caller only", () => {
      bootWith({ request: (given) => ({ ...given, timeout: given.timeout || 100 }) });
      const results = [1000, 5000].map((timeout) => observe($httpOnce('/a', { timeout })));
      digest();
      tick(1000);
      sent()[0].answer('A');
      expect([results[0]().reason.status, results[1]()]).toEqual([-1, { value: 'A' }]);
    });

    it('leaves no timer after the answer', () => {
      bootWith({ request: (given) => ({ ...given, timeout: 8000 }) });
      expect([ask('A'), pendingTimers()]).toEqual([{ value: 'A' }, 0]);
    });

    it('works on the real backend', async () => {
      const setting = intercepting({ request: (given) => ({ ...given, timeout: 20 }) });
      const injector = angular.injector(['ng', 'qUtils', setting], true);
      const { status, xhrStatus: reported } = await injector
        .get('$httpOnce')('/real/never')
        .catch(angular.identity);
      expect([status, reported]).toEqual([-1, xhrStatus('timeout')]);
    });
  });

  it('is shown no timeout of ours', () => {
    const seen = [];
    bootWith({
      request: (given) => (seen.push('timeout' in given), given),
      response: (response) => (seen.push('timeout' in response.config), response),
    });
    $httpOnce('/a', { cancelOn: $rootScope });
    sent()[0].answer('A');
    expect(seen).toEqual([false, false]);
  });

  const rebuilds = {
    'builds a new config': ({ method, url, headers, paramSerializer }) => ({
      method,
      url,
      headers,
      paramSerializer,
    }),
    'keeps nothing of ours': ({ method, url }) => ({
      method,
      url,
      headers: {},
      paramSerializer: () => '',
    }),
    'copies the config': (given) => angular.copy(given),
    'sets its own serializer': (given) => ({ ...given, paramSerializer: () => '' }),
  };
  for (const [name, request] of Object.entries(rebuilds)) {
    it(`that ${name} stores, aborts and knows a failure`, () => {
      bootWith({ request, responseError: (failure) => ({ ...failure, status: 200 }) });
      ask('down', 500);
      ask('A');
      const cancelOn = $rootScope.$new();
      $httpOnce('/b', { cancelOn });
      digest();
      cancelOn.$destroy();
      expect([$httpOnce.peek('/a'), states()]).toEqual(['A', ['answered', 'answered', 'aborted']]);
    });
  }

  it('stores a repeat that passes one which keeps nothing of ours, and one which unwraps', () => {
    bootWith(
      { response: (response) => response.data ?? response },
      { request: rebuilds['keeps nothing of ours'] },
      { responseError: (failure) => $http(failure.config) },
    );
    ask('', 401);
    sent()[1].answer('A');
    digest();
    expect($httpOnce.peek('/a')).toBe('A');
  });

  it('that makes another request from the config does not tie it to ours', () => {
    bootWith({
      request: (given) => (given.url === '/a' && $http({ ...given, url: '/log' }), given),
    });
    const cancelOn = $rootScope.$new();
    $httpOnce('/a', { cancelOn });
    digest();
    cancelOn.$destroy();
    expect(Object.fromEntries(sent().map(({ url, state }) => [url, state]))).toEqual({
      '/a': 'aborted',
      '/log': 'open',
    });
    sent().forEach((request) => request.answer(''));
  });

  it('leaves nothing of ours on the config of a response or a failure', () => {
    bootWith();
    for (const status of [500, 200]) {
      const results = [$http.get('/a', { cache: false }), $httpOnce.response('/a')].map((promise) =>
        observe(promise.catch(angular.identity)),
      );
      sent().forEach((request) => request.answer('{}', status, JSON_TYPE));
      const [plain, ours] = results.map((read) => read().value.config);
      expect(ours).toEqual(plain);
    }
  });

  it('works under a decorator of $http that rewrites the URL and calls it later', () => {
    sent = bootWithManualBackend(
      withDecorator('$http', ($delegate) =>
        angular.extend(
          (given) => $q.when().then(() => $delegate({ ...given, url: `/api${given.url}` })),
          $delegate,
        ),
      ),
    );
    expect([ask('A'), sent()[0].url, $httpOnce.peek('/a')]).toEqual([
      { value: 'A' },
      '/api/a',
      'A',
    ]);
  });

  it("leaves the app's list of interceptors and its backend as they were", () => {
    let interceptors, backend;
    bootExactly(
      'ngMock',
      'qUtils',
      config('$httpProvider', (provider) => ({ interceptors } = provider)),
      () => ['$httpBackend', (early) => (backend = early)],
    );
    expect(interceptors).toEqual([]);
    expect($httpBackend).toBe(backend);
  });

  it('gives the real status with data that stands for a failure', () => {
    boot(intercepting({ responseError: () => 'spare' }));
    $httpBackend.expectGET('/a').respond(503, '');
    const result = observe($httpOnce.response('/a'));
    $httpBackend.flush();
    expect([result().value.status, result().value.data]).toEqual([503, 'spare']);
  });
});
