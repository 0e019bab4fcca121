import '@uirouter/angularjs';
import 'angular-http-auth';
import 'angular-loading-bar/build/loading-bar';
import 'oclazyload';
import 'restangular';
import {
  $http,
  $httpBackend,
  $httpOnce,
  $injector,
  $mockCrud,
  $rootScope,
  boot,
  digest,
  tick,
} from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import { observe, PENDING } from '../support/helpers';
import { config, invalidatingOnWrite, withValue } from '../support/modules';

describe('with angular-http-auth', () => {
  let sent, authService, first;
  beforeEach(() => {
    sent = bootWithManualBackend('http-auth-interceptor');
    authService = $injector.get('authService');
    first = observe($httpOnce('/me'));
    sent()[0].answer('', 401);
  });

  it('a cancelled login leaves the URL free', () => {
    authService.loginCancelled();
    const later = observe($httpOnce('/me'));
    sent()[1].answer('public');
    expect([first(), later()]).toEqual([PENDING, { value: 'public' }]);
  });

  it('the replay of a logged-out call is not kept for the next logged-out one', () => {
    $http.defaults.headers.common.Authorization = 'user';
    authService.loginConfirmed();
    sent()[1].answer('private');
    delete $http.defaults.headers.common.Authorization;
    const later = observe($httpOnce('/me'));
    sent()[2].answer('public');
    expect([first(), later()]).toEqual([{ value: 'private' }, { value: 'public' }]);
  });

  it('the replay after a renewed session is stored', () => {
    authService.loginConfirmed();
    sent()[1].answer('private');
    expect([first(), $httpOnce.peek('/me')]).toEqual([{ value: 'private' }, 'private']);
  });
});

describe('with angular-loading-bar', () => {
  it('the bar counts a shared request once, ends after an abort, and can be told to look away', () => {
    const sent = bootWithManualBackend(
      'cfp.loadingBarInterceptor',
      withValue('cfpLoadingBar', { latencyThreshold: 100, set() {}, start: fail, complete() {} }),
    );
    const events = [];
    ['loading', 'loaded'].forEach((name) =>
      $rootScope.$on(`cfpLoadingBar:${name}`, (_, { url }) => events.push(`${name} ${url}`)),
    );
    const cancelOn = $rootScope.$new();
    [1, 2].forEach(() => $httpOnce('/a'));
    $httpOnce('/b', { cancelOn });
    $httpOnce('/quiet', { ignoreLoadingBar: true });
    digest();
    cancelOn.$destroy();
    sent().forEach((request) => request.answer(''));
    $httpOnce('/a');
    tick(100);
    expect(events).toEqual(['loading /a', 'loading /b', 'loaded /b', 'loaded /a']);
  });
});

describe('with UI-Router', () => {
  it('the resolves of a parent and its child share a request, and a failed one is asked again', () => {
    const me = ['$httpOnce', (once) => once('/me')];
    const states = config('$stateProvider', (provider) =>
      provider.state('app', { resolve: { me } }).state('app.home', { resolve: { me } }),
    );
    const sent = bootWithManualBackend('ui.router', states);
    const $state = $injector.get('$state');
    $state.defaultErrorHandler(angular.noop);
    const reached = [500, 200].map((status, index) => {
      observe($state.go('app.home'));
      sent()[index].answer('Ada', status);
      return $state.current.name;
    });
    expect([reached, sent().length]).toEqual([['', 'app.home'], 2]);
  });
});

describe('with Restangular', () => {
  it('a write outdates the list, and an element can be a body', () => {
    boot('restangular', invalidatingOnWrite);
    $mockCrud('/api/boats', { data: [{ id: 1, name: 'Gull' }] });
    const Restangular = $injector.get('Restangular');
    Restangular.setBaseUrl('api');
    const names = () => {
      const result = observe($httpOnce('/api/boats'));
      $httpBackend.flush();
      return result().value.map(({ name }) => name);
    };
    const boat = observe(Restangular.one('boats', 1).get());
    expect(names()).toEqual(['Gull']);
    Object.assign(boat().value, { name: 'Tern' }).put();
    $httpBackend.flush();
    expect(names()).toEqual(['Tern']);

    $httpBackend.expectPOST('/similar', angular.toJson(boat().value)).respond([]);
    $httpOnce('/similar', { method: 'POST', data: boat().value, key: 'similar' });
    $httpBackend.flush();
  });
});

describe('with ocLazyLoad', () => {
  // It takes the run blocks out of every module that it meets, which other specs need.
  const runBlocks = angular.module('qUtils')._runBlocks.slice();
  afterEach(() => angular.module('qUtils')._runBlocks.splice(0, Infinity, ...runBlocks));

  /** ocLazyLoad learns from `bootstrap` which modules are loaded. The backend answers at once. */
  function bootstrap(...modules) {
    const backend = withValue('$httpBackend', (method, url, data, callback) => callback(200, 'A'));
    const { get } = angular.bootstrap(
      document.createElement('div'),
      ['oc.lazyLoad', ...modules, backend],
      { strictDi: true },
    );
    return get;
  }

  it("a late module's invalidateOnWrite reaches the cache that the app already has", async () => {
    const get = bootstrap('qUtils');
    await get('$httpOnce')('/a');
    angular.module('late', ['qUtils']).config(invalidatingOnWrite);
    await get('$ocLazyLoad').inject('late');
    expect(get('$httpOnce').peek('/a')).toBe('A');
    await get('$http').put('/a');
    expect(get('$httpOnce').peek('/a')).toBeUndefined();
  });
});
