import readme from '../../README.md?examples';
import existingApp from '../../docs/guides/existing-app.md?examples';
import share from '../../docs/share.md?examples';
import { $emitter, $http, $httpOnce, $injector, digest, tick } from '../support/app';
import { bootWith, describeExamples, describeGuide } from '../support/examples';
import { itSince, observe } from '../support/helpers';
import { answer, asked, bootLive, load, names, person, scope } from '../support/live';
import { sharing } from '../support/share';

function post(url) {
  $http.post(url, {});
  answer(`POST ${url}`, '');
}

/** Requests each URL in a digest of its own, and responds in reverse. Returns what callers got, in order. */
function race(...urls) {
  const shown = [];
  for (const url of urls) {
    $http.get(url).then(() => shown.push(url));
    digest();
  }
  [...urls].reverse().forEach((url) => answer(url, []));
  return shown;
}

function expectNewestSearchOnly() {
  expect(race('/api/search?q=l', '/api/search?q=li')).toEqual(['/api/search?q=li']);
}

function expectUsersBatched() {
  const users = [1, 2].map((id) => observe($http.get(`/api/users/${id}`)));
  answer('/api/users?ids=1,2', [person(1), person(2)]);
  expect(users.map((user) => user().value.data)).toEqual([person(1), person(2)]);
}

function expectOneOrder(order = () => $http.post('/api/orders', {})) {
  [1, 2].forEach(() => order({}));
  expect(asked().filter((each) => each === 'POST /api/orders').length).toBe(1);
  answer('POST /api/orders', '');
}

function expectJoinedAndNotCached() {
  expect([load('/api/a', '/api/a'), load('/api/a')]).toEqual([['/api/a'], ['/api/a']]);
}

describeGuide('README.md', readme, {
  'angularjs-q-utils'(run) {
    bootWith(run);
    expectNewestSearchOnly();
    expectOneOrder();
    expectJoinedAndNotCached();
  },
});

describe("the README's first example", () => {
  function start(module) {
    bootLive(module);
    $injector.get('$controller')('Search', { $scope: scope });
  }

  afterEach(() => scope.$destroy());

  it('aborts the search before, and does not send a repeated one', () => {
    start('cities');
    ['l', 'li'].forEach((q) => (scope.search(q), digest()));
    expect(asked()).toEqual(['/cities?q=li']);
    answer('/cities?q=li', ['Lima']);
    scope.search('li');
    expect([asked(), scope.cities]).toEqual([[], ['Lima']]);
  });

  // Before 1.5, the delay needs the spec's backend to be loaded before qUtils.
  itSince(5, 'is slow in its module for development', () => {
    start('cities.dev');
    scope.search('li');
    answer('/cities?q=li', ['Lima']);
    expect(scope.cities).toBeUndefined();
    tick(800);
    expect(scope.cities).toEqual(['Lima']);
  });
});

describeExamples('existing-app.md', existingApp, {
  '1. Join duplicate requests': [
    (run) => {
      bootWith(run);
      expectJoinedAndNotCached();
    },
    (run) => {
      const $log = { info: jasmine.createSpy() };
      $httpOnce.share(true);
      load('/a', '/a', '/a');
      run({ $log });
      expect($log.info).toHaveBeenCalledWith('2 joined, 1 sent, 0 cached');
    },
  ],
  '2. End races, and requests for each row'(run) {
    bootWith(run);
    expectNewestSearchOnly();
    expectUsersBatched();
    expectJoinedAndNotCached();
  },
  '4. Fix single calls'(run, vm) {
    run();
    expectOneOrder(vm.save);
    answer('/api/status', 'up');
    expect(vm.status.value.data).toBe('up');
  },
  '5. Use live queries on new screens'(run, vm) {
    run();
    answer('/api/orders', [person(1)]);
    expect(names(vm.orders)).toBe('P1');
  },
});

describeExamples('share.md', share, {
  'share: fewer requests, with no call changed'(run) {
    bootWith(run);
    expectNewestSearchOnly();
    expectUsersBatched();
    expectOneOrder();
    expectJoinedAndNotCached();
  },
  'The same request'(run) {
    run();
    $http.get('/api/a?_=1', { headers: { 'X-Request-Id': '7' } });
    expect(load('/api/a?_=2')).toEqual(['/api/a?_=1']);
  },
  Races(run) {
    run();
    const tabs = ['/api/articles', '/api/articles/feed'];
    expect(race(...tabs)).toEqual(tabs);
    expectNewestSearchOnly();
  },
  'A request for each row'(run) {
    run();
    const [, bo] = ['ada', 'bo'].map((name) => observe($http.get(`/api/red/users/${name}`)));
    answer('/api/red/users?name=ada&name=bo', { results: [{ name: 'ada' }, { name: 'bo' }] });
    expect(bo().value.data).toEqual({ name: 'bo' });
  },
  'Double clicks'(run) {
    run();
    expectOneOrder(() => ($http.post('/api/orders', {}), post('/analytics')));
  },
  'Retries and concurrency'(run) {
    run();
    const outcome = observe($http.get('/api/a'));
    answer('/api/a', '', 503);
    tick(500);
    answer('/api/a', 'A');
    expect(outcome().value.data).toBe('A');
    expect(load(...[1, 2, 3].map((id) => `/api/thumbnails/${id}`)).length).toBe(2);
    expect(load()).toEqual(['/api/thumbnails/3']);
  },
  Caching(run) {
    const socket = $emitter();
    run({ socket });
    load('/api/countries', '/api/tags');
    post('/api/orders');
    socket.emit('tagsChanged');
    expect(load('/api/countries', '/api/tags')).toEqual(['/api/tags']);
  },
  Writes(run) {
    run();
    post('/api/reports/search');
    $http.post('/api/reports/search', {});
    expect(asked()).toEqual([]);
    load('/api/events/1/delete');
    post('/api/reports/search');
  },
  'What is left alone'(run) {
    run();
    expect(load('/api/new-id', '/api/new-id').length).toBe(2);
    expectJoinedAndNotCached();
  },
  'In specs'(run) {
    const app = angular.module('sharing', ['qUtils']).config(sharing(true));
    const module = (_name, configure) => bootLive(app.name, ['$httpOnceProvider', configure]);
    run({ angular: { mock: { module } } });
    expect(load('/a', '/a')).toEqual(['/a', '/a']);
  },
});
