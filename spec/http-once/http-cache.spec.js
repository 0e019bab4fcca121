import { $http, $injector, $q, tick } from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import { observe, PENDING } from '../support/helpers';

// What docs/http-once.md says of AngularJS's own cache.
describe('$http with cache: true', () => {
  let sent;
  beforeEach(() => (sent = bootWithManualBackend()));
  const get = (config) =>
    observe(
      $http.get('/me', { cache: true, ...config }).then(
        ({ data }) => data,
        ({ status }) => status,
      ),
    );

  it("gives one token's data to another", () => {
    get({ headers: { Authorization: 'first' } });
    sent()[0].answer('of first');
    expect(get({ headers: { Authorization: 'second' } })()).toEqual({ value: 'of first' });
  });

  it('lets the first caller abort everyone, and a later caller nobody', () => {
    const [first, later] = [$q.defer(), $q.defer()];
    const results = [first, later].map(({ promise }) => get({ timeout: promise }));
    later.resolve();
    tick();
    expect(results[1]()).toBe(PENDING);
    first.resolve();
    expect(results.map((read) => read())).toEqual([{ value: -1 }, { value: -1 }]);
  });

  it('stores a response that was invalidated in flight', () => {
    get()();
    $injector.get('$cacheFactory').get('$http').removeAll();
    sent()[0].answer('stale');
    expect(get()()).toEqual({ value: 'stale' });
  });
});
