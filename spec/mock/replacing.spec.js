import { $http, $httpBackend, $mockCrud, boot } from '../support/app';
import { catchTheRest, idsAt, NOT_SERVED, request, statusOf } from '../support/crud';
import { itSince, observe } from '../support/helpers';

const one = (id) => [{ id }];

describe('a second $mockCrud for one URL', () => {
  beforeEach(() => boot());

  it('replaces the first, in any spelling, and parts it from its handle', () => {
    const first = $mockCrud('/persons', { data: one('old'), validate: () => 'no' });
    const second = $mockCrud(`${location.origin}/p%65rsons/`, { data: one('new') });
    request('POST', '/persons', {});
    first.reset();
    expect([idsAt('/persons'), first.all(), second.all().length]).toEqual([
      ['new', 1],
      one('old'),
      2,
    ]);
  });

  it("takes the first's place ahead of a catch-all, and leaves none of its routes", () => {
    $mockCrud('/persons', { data: one(1), itemUrl: '/person' });
    catchTheRest();
    $mockCrud('/persons', { data: one(2) });
    $mockCrud('/persons', { data: one(3), suffix: '.json' });
    const urls = ['/persons/3.json', '/person/1', '/persons'];
    expect(urls.map((url) => statusOf('GET', url))).toEqual([200, NOT_SERVED, NOT_SERVED]);
  });

  it("stays behind the app's earlier definitions, and ahead of its later ones", () => {
    $mockCrud('/pets');
    $httpBackend.whenGET('/persons/count').respond(200, 'own');
    $mockCrud('/persons');
    $mockCrud('/persons');
    $httpBackend.whenGET('/persons').respond(500, '');
    expect([request('GET', '/persons/count').data, statusOf('GET', '/persons')]).toEqual([
      'own',
      200,
    ]);
  });

  itSince(7, 'is the latest definition, where the backend prefers that', () => {
    if (!$httpBackend.matchLatestDefinitionEnabled) pending('ngMock 1.7.0 lacks it');
    $httpBackend.matchLatestDefinitionEnabled(true);
    $mockCrud('/persons', { data: one(1) });
    catchTheRest();
    $mockCrud('/persons', { data: one(2) });
    expect(idsAt('/persons')).toEqual([2]);
  });

  it('takes over a shared itemUrl', () => {
    $mockCrud('/cats', { data: one('cat'), itemUrl: '/pet' });
    $mockCrud('/dogs', { data: one('dog'), itemUrl: '/pet' });
    expect([statusOf('GET', '/pet/dog'), idsAt('/cats')]).toEqual([200, ['cat']]);
  });

  it('wins a URL that only looks like a record of another, in either order', () => {
    $mockCrud('/persons/early', { data: one('early') });
    $mockCrud('/persons');
    $mockCrud('/persons/late', { data: one('late') });
    expect(['/persons/early', '/persons/late'].map(idsAt)).toEqual([['early'], ['late']]);
  });

  it("stays behind the app's earlier definition of such a URL", () => {
    $mockCrud('/persons');
    $httpBackend.whenGET('/persons/late').respond(200, 'own');
    $mockCrud('/persons/late');
    expect(request('GET', '/persons/late').data).toBe('own');
  });

  it('answers the requests that were waiting', () => {
    $mockCrud('/persons', { data: one(1), itemUrl: '/person' });
    const [list, record] = ['/persons', '/person/1'].map((url) => observe($http.get(url)));
    list();
    $mockCrud('/persons', { data: one(2) });
    $httpBackend.flush();
    expect([list().value.data, record().reason.status]).toEqual([one(2), 404]);
  });

  it('replaces a whole database at one baseUrl, and no other', () => {
    $mockCrud.db({ posts: one(1), tags: [] });
    $mockCrud.db({ posts: one('api') }, { baseUrl: '/api' });
    catchTheRest();
    $mockCrud.db({ posts: one(2), users: one(3) }, { baseUrl: '/' });
    expect(['/posts', '/users', '/api/posts'].map(idsAt)).toEqual([[2], [3], ['api']]);
    expect(statusOf('GET', '/tags')).toBe(NOT_SERVED);
    $mockCrud.db({});
    expect(statusOf('GET', '/posts')).toBe(NOT_SERVED);
  });

  it('replaces one resource of a database, and the other way round', () => {
    $mockCrud('/tags', { data: one('alone') });
    $mockCrud.db({ posts: one('db'), tags: one('db') });
    $mockCrud('/posts', { data: one('alone') });
    expect(['/posts', '/tags'].map(idsAt)).toEqual([['alone'], ['db']]);
  });
});
