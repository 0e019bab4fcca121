import { $http, $httpOnce, $q, $resource, $timeout, digest, tick } from '../support/app';
import { takeWarnings } from '../support/helpers';
import {
  answer,
  asked,
  bootLive,
  live,
  livePages,
  persons,
  scope,
  sent,
  useLiveApp,
} from '../support/live';
import { intercepting, invalidatingOnWrite } from '../support/modules';

describe('the requests of a load', () => {
  useLiveApp();
  const get = (url) => $http.get(url).then(({ data }) => data);

  it('leave it pending after a failure that it catches', () => {
    const query = live('/both', { load: () => $q.all([get('/a').catch(() => 'none'), get('/b')]) });
    answer('/a', '', 404);
    expect(query).toEqual(jasmine.objectContaining({ pending: true, loading: true }));
    answer('/b', 'B');
    expect(query.value).toEqual(['none', 'B']);
  });

  it('pause it while an interceptor holds one, whatever becomes of the other', () => {
    bootLive(intercepting({ responseError: () => $q.defer().promise }));
    const query = live('/both', { load: () => $q.all([get('/a'), get('/b')]) });
    answer('/a', '', 401);
    answer('/b', 'B');
    expect(query.pending).toBeFalse();
  });

  describe('give their headers', () => {
    Object.entries({
      $http: () => get('/a'),
      $resource: () => $resource('/a').query(),
    }).forEach(([name, load]) =>
      it(`if there is one, by ${name}`, () => {
        const query = live('/name', { load });
        answer('/a', [], 200, 'X-Total-Count: 7');
        expect(query.headers('X-Total-Count')).toBe('7');
      }),
    );

    Object.entries({
      together: () => $q.all([get('/a'), get('/b')]),
      'in turn': () => get('/a').then(() => get('/b')),
    }).forEach(([how, load]) =>
      it(`to nobody if there are two ${how}`, () => {
        const query = live('/name', { load });
        ['/a', '/b'].forEach((url) => answer(url, [], 200, 'X-Total-Count: 7'));
        expect(query.headers('X-Total-Count')).toBeNull();
      }),
    );

    it('to next', () => {
      const list = livePages('/persons', {
        load: ({ url }) => get(url),
        next: ({ headers }) => headers('X-Next'),
      });
      answer('/persons', persons(1), 200, 'X-Next: /more');
      list.loadMore();
      expect(asked()).toEqual(['/more']);
      answer('/more', []);
    });
  });

  describe('under invalidateOnWrite', () => {
    beforeEach(() => bootLive(invalidatingOnWrite));
    const search = () => $http.post('/persons/search', { q: 'a' }).then(({ data }) => data);

    afterEach(() => {
      scope.$destroy();
      answerAll();
    });

    function answerAll() {
      for (let round = 0; round < 20; round++) {
        digest();
        tick(10);
        asked().forEach((request) => answer(request, [round]));
      }
    }

    Object.entries({
      'after another request': () => get('/token').then(search),
      'after a timer': () => $timeout(angular.noop, 10).then(search),
    }).forEach(([when, load]) =>
      it(`stop refetching it, with a warning, if one is a POST ${when}`, () => {
        const query = live('/persons', { load });
        answerAll();
        expect(sent().filter(({ method }) => method === 'POST').length).toBe(3);
        expect(query).toEqual(jasmine.objectContaining({ value: [jasmine.any(Number)] }));
        expect(takeWarnings()).toEqual([jasmine.stringMatching(/\/persons\/search.*read: true/)]);
      }),
    );

    it('still refetch it for a real write after that', () => {
      live('/persons', { load: () => get('/token').then(search) });
      answerAll();
      $http.put('/persons/1');
      answer('PUT /persons/1', '');
      expect(asked()).toEqual(['/token']);
    });

    it("are not confused with the app's own writes during each of them", () => {
      live('/persons', { load: () => get('/persons') });
      for (let id = 0; id < 6; id++) {
        digest();
        tick();
        $http.post('/persons', { id });
        answer('POST /persons', '');
        answer('/persons', []);
      }
      expect(asked()).toEqual(['/persons']);
      expect(takeWarnings()).toEqual([]);
    });

    [3, 4, 5, 12].forEach((count) =>
      [200, 300, 500].forEach((period) =>
        it(`do not hide the last of ${count} equal POSTs of the app, ${period} ms apart`, () => {
          let saved = 0;
          const query = live('/persons', {
            load: () => $timeout(angular.identity.bind(null, saved), 300),
          });
          for (let time = 0; time < count * period + 2000; time += 100) {
            if (time % period === 0 && saved < count) {
              $http.post('/persons', {});
              saved++;
              answer('POST /persons', '');
            }
            tick(100);
          }
          expect(query.value).toBe(count);
          expect(takeWarnings()).toEqual([]);
        }),
      ),
    );

    it('do not keep it from refetching for many invalidations', () => {
      live('/persons', { load: () => get('/persons') });
      for (let count = 0; count < 6; count++) {
        $httpOnce.invalidate('/persons');
        answer('/persons', []);
      }
      expect(asked()).toEqual(['/persons']);
    });
  });
});
