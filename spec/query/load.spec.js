import { $http, $httpOnce, $q, $resource, digest, tick } from '../support/app';
import { itSince, manualTask } from '../support/helpers';
import {
  answer,
  asked,
  bootLive,
  live,
  names,
  person,
  renaming,
  sent,
  useLiveApp,
} from '../support/live';
import { intercepting, invalidatingOnWrite } from '../support/modules';

describe('a live query with load', () => {
  useLiveApp();

  it('shares by URL and params with its like, is invalidated by them, and is told when unwanted', () => {
    const load = manualTask();
    const request = { url: '/a', params: { q: 1 } };
    const queries = [live(request, { load }), live(request, { load: fail })];
    $httpOnce.put('/a?q=1', 'of $http');
    load.runs[0].resolve('loaded');
    expect([queries[1].value, queries[1].headers('ETag'), load.runs[0].args[0]]).toEqual([
      'loaded',
      null,
      jasmine.objectContaining(request),
    ]);
    $httpOnce.invalidate('/a?q=1');
    digest();
    queries.forEach((query) => query.stop());
    digest();
    expect(load.runs.map(({ told }) => told)).toEqual([false, true]);
  });

  it('may ask $httpOnce for the same URL, and is retried', () => {
    const query = live('/a', { retry: 1, load: ({ url }) => $httpOnce(url).then((n) => n + 1) });
    answer('/a', '', 503);
    tick(1000);
    answer('/a', 1);
    expect(query.value).toBe(2);
  });

  it('keeps the instances of a $resource, and their class through a change', () => {
    const Person = $resource('/persons/:id');
    const query = live('/persons', { load: ({ params }) => Person.query(params) });
    answer('/persons', [person(1), person(2)]);
    const before = query.value;
    query.refresh();
    answer('/persons', [person(1), person(2)]);
    expect(query.value).toBe(before);
    renaming()(new Person(person(1, 'New')));
    expect([names(query), query.value[0] instanceof Person, query.value[1] === before[1]]).toEqual([
      'New P2',
      true,
      true,
    ]);
    answer('PATCH /persons/1', '');
    query.stop();
    answer('/persons', []);
  });

  itSince(5, 'aborts a cancellable $resource', () => {
    const query = live('/a', { load: () => $resource('/a', {}, {}, { cancellable: true }).get() });
    digest();
    query.stop();
    expect(sent()[0].state).toBe('aborted');
  });

  const searches = {
    $http: () => $http.post('/persons/search').then(({ data }) => data),
    $resource: () =>
      $resource(
        '/persons/search',
        {},
        { find: { method: 'POST', isArray: true, interceptor: { request: (given) => given } } },
      ).find({}),
  };
  for (const [name, load] of Object.entries(searches)) {
    it(`takes a POST of ${name} for a read, and the writes around it for writes`, () => {
      bootLive(invalidatingOnWrite);
      ['/before', '/after'].forEach((url) => $httpOnce.put(url, 1));
      $resource('/before').save({});
      const query = live('/persons', { load });
      $resource('/after').save({});
      answer('POST /persons/search', [person(1)]);
      ['POST /before', 'POST /after'].forEach((request) => answer(request, {}));
      expect([names(query), asked(), $httpOnce.stats().size]).toEqual(['P1', [], 1]);
    });
  }

  it('keeps its value through a failure that an interceptor swallowed, but not one that load handled', () => {
    bootLive(
      intercepting({
        responseError: (failure) => (failure.status === 404 ? $q.reject(failure) : failure),
      }),
    );
    const query = live('/a', {
      load: () =>
        $http.get('/a').then(
          ({ data }) => data,
          () => 'none',
        ),
    });
    const seen = [200, 500, 404].map(
      (status) => (answer('/a', status, status), query.refresh(), query.value),
    );
    expect(seen).toEqual([200, 200, 'none']);
    answer('/a', 1);
  });
});
