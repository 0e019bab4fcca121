import { $http, $httpBackend, $mockCrud, boot } from '../support/app';
import { answer, catchTheRest, idsAt, NOT_SERVED, request, statusOf } from '../support/crud';
import { expectBadArgument } from '../support/helpers';
import { webStorage } from '../support/storages';

describe('$mockCrud with', () => {
  const first = { id: 1, title: 'First', likes: 0 };
  let articles;
  const serve = (options) => (articles = $mockCrud('/articles', { data: [first], ...options }));

  beforeEach(() => boot());

  describe('wrap', () => {
    beforeEach(() => serve({ wrap: 'article' }));

    for (const [method, url, sent, status, article] of [
      ['GET', '/articles/1', undefined, 200, first],
      ['POST', '/articles', { title: 'New' }, 201, { id: 2, title: 'New' }],
      ['POST', '/articles', { id: 1, likes: 1 }, 200, { ...first, likes: 1 }],
      ['POST', '/articles/1', { likes: 1 }, 200, { ...first, likes: 1 }],
      ['PATCH', '/articles/1', { likes: 1 }, 200, { ...first, likes: 1 }],
      ['PUT', '/articles/1', { likes: 1 }, 200, { id: 1, likes: 1 }],
      ['DELETE', '/articles/1', undefined, 200, first],
    ]) {
      it(`wraps the record of ${method} ${url} that gets a ${status}`, () => {
        expect(answer(method, url, sent && { article: sent })).toEqual([status, { article }]);
      });
    }

    for (const body of [{ title: 'Bare' }, { article: null }, { article: [] }]) {
      it(`refuses the body ${JSON.stringify(body)}, and names the wrapper`, () => {
        const error = jasmine.stringMatching(/^"article" in the body must be a plain object/);
        expect(answer('POST', '/articles', body)).toEqual([400, { error }]);
        expect(answer('PUT', '/articles/1', body)).toEqual([400, { error }]);
        expect(articles.all()).toEqual([first]);
      });
    }

    it('wraps no list and no error', () => {
      expect(request('GET', '/articles').data).toEqual([first]);
      expect(request('GET', '/articles/9').data).toEqual({ error: 'no record has id 9' });
    });

    it('validates and stores the bare record', () => {
      const validate = jasmine.createSpy();
      serve({ wrap: 'article', validate, data: [] });
      request('POST', '/articles', { article: { title: 'New' } });
      expect(validate).toHaveBeenCalledOnceWith({ id: 1, title: 'New' });
      expect(articles.all()).toEqual([{ id: 1, title: 'New' }]);
    });
  });

  describe('invalidStatus', () => {
    beforeEach(() => serve({ invalidStatus: 422, validate: ({ title }) => !title && 'no title' }));

    it('gives that status to a refusal by validate', () => {
      const { status, statusText, data } = request('POST', '/articles', {});
      expect([status, statusText, data]).toEqual([422, 'Unprocessable Entity', 'no title']);
    });

    it('keeps 400 for a body that is no record', () => {
      expect(statusOf('POST', '/articles', [])).toBe(400);
    });
  });

  describe('params', () => {
    const data = ['a', 'b', 'ab', 'c'].map((title) => ({ title, author: { name: title[0] } }));
    const nextLink = (url) => /\?([^>]*)>; rel="next"/.exec(request('GET', url).headers('Link'))[1];

    it("pages and searches by the app's names", () => {
      serve({ data, params: { _start: 'offset', _limit: 'limit', q: 'search' } });
      expect(idsAt('/articles?offset=1&limit=2')).toEqual([2, 3]);
      expect(idsAt('/articles?search=b')).toEqual([2, 3]);
      expect(request('GET', '/articles?limit=1').headers('X-Total-Count')).toBe('4');
    });

    it('renames a filter, even to the name of another field', () => {
      serve({ data, params: { 'author.name': 'author' } });
      expect(idsAt('/articles?author=a')).toEqual([1, 3]);
    });

    it('ignores a name that it has replaced, and keeps the others', () => {
      serve({ data, params: { _limit: 'limit' } });
      expect(idsAt('/articles?_limit=1&_sort=title')).toEqual([1, 3, 2, 4]);
    });

    it('uses the names in Link', () => {
      serve({ data, params: { _page: 'page', _limit: 'per_page' } });
      expect(nextLink('/articles?page=1&per_page=2')).toBe('page=2&per_page=2');
    });

    it('takes names with brackets', () => {
      serve({ data, params: { _page: 'page[number]', _limit: 'page[size]' } });
      const next = nextLink('/articles?page%5Bnumber%5D=1&page%5Bsize%5D=3');
      expect(idsAt(`/articles?${next}`)).toEqual([4]);
    });

    it("names the app's parameter in a 400", () => {
      serve({ params: { _limit: 'limit', _order: 'dir' } });
      expect(request('GET', '/articles?limit=x').data.error).toMatch(/^limit must be/);
      expect(request('GET', '/articles?dir=x').data.error).toMatch(/^dir must be/);
    });
  });

  describe('actions', () => {
    const like = ({ likes }) => ({ likes: likes + 1 });
    const liked = { ...first, likes: 1 };

    it('merges what an action returns, and responds with the record', () => {
      serve({ actions: { 'POST like': like } });
      expect(answer('POST', '/articles/1/like')).toEqual([200, liked]);
      expect(articles.all()).toEqual([liked]);
    });

    it('tells the methods of one verb apart', () => {
      serve({ actions: { 'POST like': like, 'delete like': () => ({ likes: -1 }) } });
      expect(request('DELETE', '/articles/1/like').data.likes).toBe(-1);
    });

    it('passes the parsed body and query', () => {
      const act = jasmine.createSpy();
      serve({ actions: { 'PUT tags': act } });
      request('PUT', '/articles/1/tags?by=Zo%C3%AB&to=1&to=2', ['news']);
      request('PUT', '/articles/1/tags');
      expect(act.calls.allArgs()).toEqual([
        [first, { body: ['news'], params: { by: 'Zoë', to: ['1', '2'] } }],
        [first, { body: {}, params: {} }],
      ]);
    });

    it('passes a copy of the record', () => {
      serve({ actions: { 'POST like': (article) => void article.likes++ } });
      expect(answer('POST', '/articles/1/like')).toEqual([200, first]);
    });

    it('stores a copy of the fields, as JSON', () => {
      const fields = { tags: ['news'], at: new Date(0) };
      serve({ actions: { 'POST publish': () => fields } });
      request('POST', '/articles/1/publish');
      fields.tags.pop();
      expect(idsAt('/articles?tags=news&at=1970-01-01T00:00:00.000Z')).toEqual([1]);
    });

    it('keeps the id', () => {
      serve({ actions: { 'POST move': () => ({ id: 5 }) } });
      expect(request('POST', '/articles/1/move').data).toEqual(first);
    });

    it('lets validate refuse the result', () => {
      serve({ actions: { 'POST like': like }, validate: () => 'no', invalidStatus: 409 });
      expect(answer('POST', '/articles/1/like')).toEqual([409, 'no']);
      expect(articles.all()).toEqual([first]);
    });

    it('wraps the response, and needs no wrapper in the body', () => {
      serve({ actions: { 'POST like': like }, wrap: 'article' });
      expect(answer('POST', '/articles/1/like', { by: 'Ada' })).toEqual([200, { article: liked }]);
    });

    it('responds with 404 for an unknown record, and 400 for a body that is no JSON', () => {
      serve({ actions: { 'POST like': like } });
      expect(statusOf('POST', '/articles/9/like')).toBe(404);
      expect(statusOf('POST', '/articles/1/like', 'a=1')).toBe(400);
    });

    it('serves below itemUrl, with the suffix, and in any spelling', () => {
      serve({ actions: { 'POST gefällt': like }, itemUrl: '/article', suffix: '.json' });
      expect(request('POST', '/article/1/gef%C3%A4llt.json').data).toEqual(liked);
    });

    it('writes to the storage', () => {
      const storage = webStorage();
      serve({ actions: { 'POST like': like }, storage });
      request('POST', '/articles/1/like');
      expect(serve({ storage }).all()).toEqual([liked]);
    });

    it('leaves other verbs and methods to other definitions', () => {
      serve({ actions: { 'POST like': like } });
      catchTheRest();
      expect([
        statusOf('GET', '/articles/1/like'),
        statusOf('POST', '/articles/1/share'),
        statusOf('POST', '/articles/1/like/2'),
      ]).toEqual(Array(3).fill(NOT_SERVED));
    });

    it('names an action that returns something other than fields', () => {
      serve({ actions: { 'POST like': (article) => ++article.likes } });
      $http.post('/articles/1/like');
      expect(() => $httpBackend.flush()).toThrowError(/"POST like"\] must return the fields/);
    });
  });

  for (const [options, text] of [
    [{ wrap: '' }, 'wrap must be a name'],
    [{ invalidStatus: '422' }, 'invalidStatus must be a status'],
    [{ invalidStatus: 42 }, 'invalidStatus must be a status'],
    [{ params: { q: true } }, 'params.q must be a name'],
    [{ params: { _start: 'from', _page: 'from' } }, 'params has the name "from" twice'],
    [{ actions: { like: angular.noop } }, 'such as "POST favorite"'],
    [{ actions: { 'POST /like': angular.noop } }, 'such as "POST favorite"'],
    [{ actions: { 'POST like': {} } }, 'actions["POST like"] must be a function'],
  ]) {
    it(`bad options says so: ${JSON.stringify(options, (_, value) => value?.name ?? value)}`, () => {
      expectBadArgument(() => serve(options), text);
    });
  }
});

describe('names in $mockCrud.db that differ only in letter case', () => {
  beforeEach(() => boot());

  it('are each served at their own spelling', () => {
    $mockCrud.db({ posts: [{ id: 1 }], Posts: [{ id: 2 }] });
    expect(['/posts', '/Posts', '/POSTS'].map(idsAt)).toEqual([[1], [2], [1]]);
  });

  it('leave a single collection its own spelling, and only that', () => {
    $mockCrud('/Posts', { data: [{ id: 2 }] });
    $mockCrud.db({ posts: [{ id: 1 }] });
    expect(['/Posts', '/POSTS'].map(idsAt)).toEqual([[2], [1]]);
  });
});
