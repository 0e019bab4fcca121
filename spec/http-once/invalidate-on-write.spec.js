import { $http, $httpBackend, $httpOnce, $injector, $resource, boot, logged } from '../support/app';
import { expectBadArgument, observe } from '../support/helpers';
import { config, withInterceptor } from '../support/modules';

describe('invalidateOnWrite', () => {
  const URLS = [
    '/persons',
    '/persons?q=a',
    '/persons/2',
    '/persons/2/pets',
    '/persons/3',
    '/persons/22',
    '/other',
  ];
  const OUTDATED = URLS.slice(0, 4);
  const set = (enabled) =>
    config('$httpOnceProvider', (provider) => provider.invalidateOnWrite(enabled));
  const intercept = (interceptor) => withInterceptor(() => interceptor);

  function droppedBy(method, write, status = 200) {
    URLS.forEach((url) => $httpOnce.put(url, 1));
    $httpBackend.expect(method, /./).respond(status, {});
    write().catch(angular.noop);
    $httpBackend.flush();
    return URLS.filter((url) => !$httpOnce.peek(url));
  }
  const put = () => $http.put('/persons/2', {});

  it('drops the URL, all below it and its parent, for each kind of write', () => {
    boot(set(true));
    for (const method of ['POST', 'PUT', 'PATCH', 'DELETE']) {
      expect(droppedBy(method, () => $http({ method, url: '/persons/2/?v=1' }))).toEqual(OUTDATED);
    }
    expect(droppedBy('POST', () => $resource('/persons/:id').save({ id: 2 }, {}).$promise)).toEqual(
      OUTDATED,
    );
    expect(droppedBy('POST', () => $http.post('/persons', {}))).toEqual(URLS.slice(0, -1));
  });

  it('drops nothing for a read, a failed write or a request of $httpOnce', () => {
    boot(set(true));
    expect(droppedBy('GET', () => $http.get('/persons/2'))).toEqual([]);
    expect(droppedBy('PUT', put, 500)).toEqual([]);
    expect(droppedBy('POST', () => $httpOnce('/persons/2', { method: 'POST' }))).toEqual([]);
  });

  it('is off by default, and the last word counts', () => {
    for (const modules of [[], [set(true), set(false)]]) {
      boot(...modules);
      expect(droppedBy('PUT', put)).toEqual([]);
    }
  });

  it('works beside interceptors that rewrite the URL or unwrap the response', () => {
    const rewriting = {
      request: (given) => ({ ...given, url: `/api${given.url}` }),
      response: ({ data }) => data,
    };
    boot(intercept(rewriting), set(true), intercept({ response: angular.identity }));
    expect(droppedBy('PUT', put)).toEqual(OUTDATED);
  });

  it('drops the own URL of every ancestor, in any spelling', () => {
    boot(set(true));
    expect(droppedBy('POST', () => $http.post('persons/%32/archive'))).toEqual(URLS.slice(0, 3));
  });

  it('goes by what the server answered', () => {
    boot(set(true), intercept({ response: () => $injector.get('$q').reject() }));
    expect(droppedBy('PUT', put)).toEqual(OUTDATED);
    boot(set(true), intercept({ responseError: (failure) => ({ ...failure, status: 200 }) }));
    expect(droppedBy('PUT', put, 500)).toEqual([]);
  });

  it('sees a write that is answered with broken JSON', () => {
    boot(set(true));
    $httpOnce.put('/persons/2', 1);
    $httpBackend
      .expectPUT('/persons/2')
      .respond('{"cut":}', { 'Content-Type': 'application/json' });
    const result = observe(put());
    $httpBackend.flush();
    expect([!!result().reason, $httpOnce.peek('/persons/2')]).toEqual([true, undefined]);
    // Before 1.6, $q logs what a transform throws.
    logged.length = 0;
  });

  it('knows a repeated write by its first URL, and a config that is used again by its own', () => {
    const prefixing = {
      request: (given) => ({ ...given, url: given.url.replace(/^(\/api)?/, '/api') }),
      responseError: ({ status, config: failed }) =>
        status === 401 ? $http(failed) : { config: failed },
    };
    boot(set(true), intercept(prefixing));
    $httpBackend.expectPUT('/api/persons/2').respond(401, '');
    expect(droppedBy('PUT', put)).toEqual(OUTDATED);

    let failed;
    droppedBy('PUT', () => put().then((response) => (failed = response.config)), 500);
    expect(droppedBy('PUT', () => $http({ ...failed, url: '/other' }))).toEqual(['/other']);
  });

  it("sees a write that is made from the config of a read's response", () => {
    boot(set(true));
    $httpBackend.expectPOST('/persons/2').respond({});
    const read = observe($httpOnce.response('/persons/2', { method: 'POST' }));
    $httpBackend.flush();
    expect(droppedBy('POST', () => $http(read().value.config))).toEqual(OUTDATED);
  });

  it('takes only true or false', () => {
    boot(
      config('$httpOnceProvider', (provider) =>
        expectBadArgument(() => provider.invalidateOnWrite(), 'invalidateOnWrite must be'),
      ),
    );
  });
});
