import 'angular-http-auth';
import 'angular-loading-bar/build/loading-bar';
import 'restangular';
import { $http, $injector, $resource, $rootScope, digest, tick } from '../support/app';
import { observe } from '../support/helpers';
import { withValue } from '../support/modules';
import { bootSharing, get, respond, sent } from '../support/share';

describe('share with $resource', () => {
  let Boat;
  beforeEach(() => {
    bootSharing({ url: '/boats', ttl: 10000 });
    Boat = $resource('/boats/:id', { id: '@id' });
  });

  it('calls each callback, with instances and headers of its own', () => {
    const seen = [];
    const query = () =>
      Boat.query((boats, headers) => seen.push({ boats, total: headers('Total') }));
    query();
    query();
    respond([{ id: 1 }], { headers: 'Total: 9' });
    query();
    digest();
    expect(seen.map(({ total }) => total)).toEqual(['9', '9', '9']);
    expect(new Set(seen.map(({ boats }) => boats[0])).size).toBe(3);
    expect(seen[2].boats[0]).toBeInstanceOf(Boat);
    expect(sent().length).toBe(1);
  });

  it('calls each error callback', () => {
    const onError = jasmine.createSpy();
    [1, 2].forEach(() => observe(Boat.get({ id: 1 }, fail, onError).$promise));
    respond('', { status: 404 });
    expect(onError).toHaveBeenCalledTimes(2);
  });

  it('hides an edit that was not saved, and shows one that was', () => {
    const boat = Boat.get({ id: 1 });
    respond({ id: 1, name: 'Gull' });
    boat.name = 'Tern';
    const unsaved = Boat.get({ id: 1 });
    digest();
    expect(unsaved.name).toBe('Gull');

    let saved;
    boat.$save(() => (saved = Boat.get({ id: 1 })));
    [1, 2].forEach(() => respond({ id: 1, name: 'Tern' }));
    expect(saved.name).toBe('Tern');
  });
});

describe('share with Restangular', () => {
  it('shares a list until an element is saved', () => {
    bootSharing({ url: '/boats', ttl: 10000 }, 'restangular');
    const load = () => observe($injector.get('Restangular').all('boats').getList());
    const [one, other] = [load(), load()];
    respond([{ id: 1, name: 'Gull' }]);
    Object.assign(one().value[0], { name: 'Tern' });
    expect(other().value[0].name).toBe('Gull');
    expect(load()().value[0].name).toBe('Gull');

    one().value[0].put();
    respond({});
    load();
    expect(sent().map(({ method }) => method)).toEqual(['GET', 'PUT', 'GET']);
    respond([]);
  });
});

describe('share with angular-loading-bar', () => {
  it('ends each request that the bar has counted: sent, joined, timed out, retried or cached', () => {
    const bar = { latencyThreshold: 100, set() {}, start() {}, complete: jasmine.createSpy() };
    bootSharing(
      { ttl: 10000, retry: 1 },
      'cfp.loadingBarInterceptor',
      withValue('cfpLoadingBar', bar),
    );
    const counts = { loading: 0, loaded: 0 };
    Object.keys(counts).forEach((name) =>
      $rootScope.$on(`cfpLoadingBar:${name}`, () => counts[name]++),
    );
    [{}, {}, { timeout: 50 }].forEach((options) => get('/a', options));
    respond('', { status: 503 });
    tick(1000);
    expect(bar.complete).not.toHaveBeenCalled();
    respond('A');
    get('/a')();
    expect(counts).toEqual({ loading: 4, loaded: 4 });
    expect(bar.complete).toHaveBeenCalledTimes(2);
    expect($http.pendingRequests).toEqual([]);
  });
});

describe('share with angular-http-auth', () => {
  it('sends one replay for the callers that a 401 held', () => {
    bootSharing({ ttl: 10000, retry: 2 }, 'http-auth-interceptor');
    const callers = [get('/me'), get('/me')];
    respond('', { status: 401 });
    $injector.get('authService').loginConfirmed();
    respond('Ann');
    expect(callers.map((read) => read().value.data)).toEqual(['Ann', 'Ann']);
    expect(sent().length).toBe(2);
  });
});
