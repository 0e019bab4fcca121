import jQuery from 'jquery';
import {
  $http,
  $httpBackend,
  $httpDelay,
  $injector,
  $interval,
  $q,
  $qUtils,
  $resource,
  $rootScope,
  boot,
  digest,
  tick,
} from '../support/app';
import { nextTask, observe, outcomeOf } from '../support/helpers';
import { withValue } from '../support/modules';

describe('problems that people bring', () => {
  beforeEach(() => boot());
  const dataOf = (response) => response.data;
  const get = (url, config) => $http.get(url, config).then(dataOf);
  const render = (html, scope) => $injector.get('$compile')(html)(scope);

  describe('a filter goes on and off, and the first answer arrives last', () => {
    let shown, failures;
    function toggleWith(policy) {
      [shown, failures] = [[], []];
      $httpDelay.set([{ url: /on$/, delay: 300 }, { delay: 100 }]);
      $httpBackend.whenGET('/list?filter=on').respond('filtered');
      $httpBackend.whenGET('/list?filter=off').respond('everything');
      const search = policy((filter, { canceled }) => {
        const request = get('/list', { params: { filter }, timeout: canceled });
        request.catch(({ status }) => failures.push([filter, status]));
        return request;
      });
      for (const filter of ['on', 'off']) {
        search(filter).then((list) => shown.push(list));
        $httpBackend.flush();
      }
      tick(300);
    }

    it('latest shows only the second, and aborts the first', () => {
      toggleWith($qUtils.latest);
      expect([shown, failures]).toEqual([['everything'], [['on', -1]]]);
    });

    it('inOrder shows both, in order', () => {
      toggleWith($qUtils.inOrder);
      expect([shown, failures]).toEqual([['filtered', 'everything'], []]);
    });
  });

  it('two directives and a controller load one $resource list', () => {
    const caught = [];
    const use = (name) => [
      '$scope',
      'loadTypes',
      function ($scope, loadTypes) {
        $scope.types = loadTypes();
        $scope.types.$promise.catch(() => caught.push(name));
      },
    ];
    const directive = (name) => () => ({
      scope: {},
      controller: use(name),
      template: '<i ng-repeat="type in types">{{type.name}}</i>',
    });
    angular
      .module('types', [])
      .factory('loadTypes', () => $qUtils.once(() => $resource('/types').query()))
      .directive({ typeMenu: directive('menu'), typeList: directive('list') })
      .controller('Types', use('controller'));
    boot('types');
    const openPage = () =>
      render(
        '<div ng-controller="Types"><type-menu></type-menu>|<type-list></type-list>|{{types.length}}</div>',
        $rootScope.$new(),
      );

    $httpBackend.expectGET('/types').respond(500, '');
    openPage();
    $httpBackend.flush();
    expect(caught).toEqual(['controller', 'menu', 'list']);

    $httpBackend.expectGET('/types').respond([{ name: 'a' }, { name: 'b' }]);
    const page = openPage();
    $httpBackend.flush();
    expect(page.text()).toBe('ab|ab|2');

    const $scope = $rootScope.$new();
    $injector.get('$controller')('Types', { $scope });
    expect(outcomeOf($scope.types.$promise).value).toBe($scope.types);
  });

  it('views need different subsets of four endpoints', () => {
    const load = $qUtils.loader({
      user: () => get('/user'),
      pricing: () => get('/pricing'),
      billing: () => get('/billing'),
      shipping: { needs: ['user'], load: ({ user }) => get(`/shipping/${user}`) },
    });
    ['/user', '/pricing', '/billing', '/shipping/user'].forEach((url) =>
      $httpBackend.expectGET(url).respond(url.slice(1)),
    );
    const views = [
      load(['user', 'pricing']),
      load({ pricing: true, billing: true, shipping: true }),
    ].map(observe);
    digest();
    expect($http.pendingRequests.map(({ url }) => url)).toEqual(['/user', '/pricing', '/billing']);
    $httpBackend.flush();
    expect(views.map((read) => read().value)).toEqual([
      { user: 'user', pricing: 'pricing' },
      { pricing: 'pricing', billing: 'billing', shipping: 'shipping/user' },
    ]);
  });

  it('a poll meets a slow answer, then a failure, then its view is left', () => {
    const pass = (seconds) => {
      for (let second = 0; second < seconds; second++)
        [tick, $interval.flush].forEach((flush) => flush(1000));
    };
    const view = $rootScope.$new();
    $httpDelay.set(25000);
    $httpBackend.expectGET('/status').respond('slow');
    const poll = $qUtils.poll(({ canceled }) => get('/status', { timeout: canceled }), {
      interval: 10000,
      cancelOn: view,
    });
    $httpBackend.flush();
    pass(24);
    expect([poll.pending, $http.pendingRequests.length]).toEqual([true, 1]);
    tick(1000);
    expect(poll.value).toBe('slow');

    $httpDelay.reset();
    for (const [status, error] of [
      [500, jasmine.objectContaining({ status: 500 })],
      [200, undefined],
    ]) {
      $httpBackend.expectGET('/status').respond(status, 'slow');
      pass(10);
      $httpBackend.flush();
      expect([poll.value, poll.error]).toEqual(['slow', error]);
    }

    view.$destroy();
    pass(60);
    expect($http.pendingRequests).toEqual([]);
  });

  // On the real $browser, because older mocks of it are always stable.
  it('the page is stable between polls', async () => {
    const injector = angular.injector(
      ['ng', 'qUtils', withValue('$rootElement', angular.element('<div>'))],
      true,
    );
    const poll = injector.get('$qUtils').poll(() => 'up', { interval: 2 ** 30 });
    await new Promise((resolve) => injector.get('$$testability').whenStable(resolve));
    expect([poll.value, poll.pending]).toEqual(['up', false]);
    poll.stop();
  });

  it("a gateway's refusal and a form's 400 each reach one catch at the end", () => {
    class ValidationError extends Error {}
    const pay = () =>
      $http
        .post('/pay', {})
        .then(dataOf)
        .then(
          $qUtils.rejectIf(
            (text) => text.startsWith('REFUSED'),
            (text) => new Error(text),
          ),
        )
        .catch($qUtils.catchIf(400, ({ data }) => $q.reject(new ValidationError(data))))
        .catch((error) => [error.constructor, error.message]);
    $httpBackend.expectPOST('/pay').respond('REFUSED: no funds');
    $httpBackend.expectPOST('/pay').respond(400, 'amount is missing');
    const results = observe($q.all([pay(), pay()]));
    $httpBackend.flush();
    expect(results().value).toEqual([
      [Error, 'REFUSED: no funds'],
      [ValidationError, 'amount is missing'],
    ]);
  });

  it('native and jQuery promises update the view without $apply', async () => {
    const foreign = [Promise.resolve('native'), jQuery.Deferred().resolve('jQuery').promise()];
    const view = render('<p>{{results}}</p>', $rootScope);
    $qUtils.all(foreign).then((results) => ($rootScope.results = results.join()));
    tick();
    await Promise.all(foreign);
    await nextTask();
    tick();
    expect(view.text()).toBe('native,jQuery');
  });

  it('seven panels each show as soon as their own answer comes', () => {
    const delays = [70, 20, 50, 10, 60, 30, 40];
    $httpDelay.set(({ url }) => delays[url.slice(1)]);
    $httpBackend.whenGET(/\d/).respond('ready');
    const shown = [];
    $qUtils
      .map(delays, (_, index) => get(`/${index}`))
      .then(null, null, ({ key }) => shown.push(key));
    $httpBackend.flush();
    expect(delays.map(() => (tick(10), shown.length))).toEqual([1, 2, 3, 4, 5, 6, 7]);
    expect(shown).toEqual([3, 1, 5, 6, 2, 4, 0]);
  });

  it('a 503, then a 429 with Retry-After, then success', () => {
    $httpBackend.expectGET('/report').respond(503, '');
    const result = observe($qUtils.retry(() => get('/report')));
    $httpBackend.flush();
    $httpBackend.expectGET('/report').respond(429, '', { 'Retry-After': '5' });
    tick(1000);
    $httpBackend.flush();
    tick(4999);
    $httpBackend.expectGET('/report').respond('done');
    tick(1);
    $httpBackend.flush();
    expect(result()).toEqual({ value: 'done' });
  });

  it('a 404 is not retried', () => {
    $httpBackend.expectGET('/report').respond(404, '');
    const result = observe($qUtils.retry(() => get('/report')));
    $httpBackend.flush();
    expect(result().reason.status).toBe(404);
  });

  it('await works in an ordinary async function', async () => {
    const real = angular.injector(['ng', 'qUtils'], true).get('$qUtils');
    expect(await real.map([1, 2], (n) => real.delay(0, { value: n * 2 }))).toEqual([2, 4]);
    await expectAsync(
      (async () => await real.timeout(real.delay(Infinity), 0))(),
    ).toBeRejectedWithError(real.TimeoutError);
  });
});
