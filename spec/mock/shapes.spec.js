import 'restangular';
import { $httpBackend, $injector, $mockCrud, $resource, boot } from '../support/app';
import { answer, catchTheRest, idsAt, NOT_SERVED, request, statusOf } from '../support/crud';
import { expectBadArgument, outcomeOf } from '../support/helpers';

const numbered = (length) => Array.from({ length }, (_, index) => ({ id: index + 1 }));

function finish(result) {
  $httpBackend.flush();
  return outcomeOf(result.$promise ?? result).value;
}

describe('$mockCrud', () => {
  beforeEach(() => boot('restangular'));

  describe('with a suffix', () => {
    it('requires it after the list and after an id, and puts it in Location', () => {
      $mockCrud('/files', { suffix: '.json', data: [{ id: 'a.json' }] });
      catchTheRest();
      expect(idsAt('/files.json?_limit=1')).toEqual(['a.json']);
      expect(answer('GET', 'files/a.json%2Ejs%6Fn')).toEqual([200, { id: 'a.json' }]);
      expect(statusOf('GET', '/files/a.json')).toBe(404);
      expect(request('POST', '/files.json', {}).headers('Location')).toBe('/files/1.json');
      const others = ['/files', '/files/1', '/files/1xjson', '/files/.json', '/files.json/1'];
      expect(others.filter((url) => statusOf('GET', url) !== NOT_SERVED)).toEqual([]);
    });

    it('can require a slash', () => {
      $mockCrud('/notes/', { suffix: '/' });
      catchTheRest();
      expect(request('POST', '/notes/', {}).headers('Location')).toBe('/notes/1/');
      const urls = ['/notes/?a', '/notes/1/', '/notes', '/notes/1'];
      expect(urls.map((url) => statusOf('GET', url))).toEqual([200, 200, NOT_SERVED, NOT_SERVED]);
    });

    for (const url of ['phones/phones', 'phones/phones.json']) {
      it(`serves the phonecat tutorial's service from ${url}`, () => {
        const data = [{ id: 'nexus-s' }, { id: 'droid-2.0' }];
        $mockCrud(url, { itemUrl: 'phones', suffix: '.json', data });
        const query = { method: 'GET', params: { phoneId: 'phones' }, isArray: true };
        const Phone = $resource('phones/:phoneId.json', {}, { query });
        expect(finish(Phone.query()).map(({ id }) => id)).toEqual(['nexus-s', 'droid-2.0']);
        expect(finish(Phone.get({ phoneId: 'droid-2.0' })).id).toBe('droid-2.0');
        expect(finish(Phone.save({})).id).toBe(1);
      });
    }
  });

  describe('with an envelope', () => {
    it('shapes lists alone, with the number of matches before paging', () => {
      const envelope = (items, list) => ({ items, ...list });
      $mockCrud('/a', { data: numbered(5), envelope });
      const page = request('GET', '/a?id_gte=2&_page=2&_limit=3');
      expect([page.data, page.headers('X-Total-Count')]).toEqual([
        { items: [{ id: 5 }], total: 4 },
        '4',
      ]);
      expect(request('GET', '/a?id_lte=2').data).toEqual({ items: numbered(2), total: 2 });
      expect(request('GET', '/a/1').data).toEqual({ id: 1 });
      expect(answer('GET', '/a?_page=x')).toEqual([400, { error: jasmine.any(String) }]);
    });

    it('hands it copies', () => {
      const served = $mockCrud('/a', { data: numbered(1), envelope: ([first]) => (first.id = 9) });
      expect([request('GET', '/a').data, served.all()]).toEqual([9, numbered(1)]);
    });
  });

  it('refuses a bad suffix, envelope or storage', () => {
    expectBadArgument(() => $mockCrud('/a', { suffix: '?x' }), 'suffix must be the end of a path');
    expectBadArgument(() => $mockCrud('/a', { envelope: 'items' }), 'envelope must be a function');
    expectBadArgument(() => $mockCrud('/a', { storage: null }), 'storage must be a Web Storage');
  });

  it('serves Restangular, with a suffix, an envelope and nested routes', () => {
    const db = $mockCrud.db(
      { accounts: [{ id: 1 }], buildings: [{ id: 1, accountId: 1 }], profile: { name: 'Ada' } },
      { baseUrl: '/api', suffix: '.json', envelope: (data, meta) => ({ data, meta }) },
    );
    const api = $injector.get('Restangular').withConfig((settings) => {
      settings.setBaseUrl('/api');
      settings.setRequestSuffix('.json');
      settings.addResponseInterceptor((body, operation) =>
        operation === 'getList' ? Object.assign(body.data, body.meta) : body,
      );
    });
    const [account] = finish(api.all('accounts').getList());
    finish(account.post('buildings', { name: 'Mill' }));
    const buildings = finish(account.getList('buildings'));
    expect([buildings.length, buildings.total]).toEqual([2, 2]);
    buildings[1].name = 'Old mill';
    finish(buildings[1].put());
    finish(buildings[0].remove());
    finish(account.patch({ plan: 'team' }));
    finish(api.all('accounts').head());
    expect(finish(api.one('profile').get()).name).toBe('Ada');
    expect(request('POST', '/api/profile.json', {}).headers('Location')).toBe('/api/profile.json');
    expect(db.all()).toEqual({
      accounts: [{ id: 1, plan: 'team' }],
      buildings: [{ id: 2, accountId: 1, name: 'Old mill' }],
      profile: {},
    });
  });

  it('answers HEAD as GET, without the body', () => {
    $mockCrud('/a', { data: numbered(3) });
    $mockCrud.db({ b: numbered(1), c: [], profile: {} });
    for (const url of ['/a?_page=1&_limit=1', '/a/1', '/a/9', '/a?_page=x', '/b/1/c', '/profile']) {
      const [get, head] = ['GET', 'HEAD'].map((method) => request(method, url));
      expect([head.status, head.headers(), head.data]).toEqual([get.status, get.headers(), '']);
    }
  });

  describe('links pages', () => {
    const linkAt = (url) => request('GET', url).headers('Link');
    const nextOf = (url) => /<([^>]*)>; rel="next"/.exec(linkAt(url))[1];

    it('where there are several', () => {
      $mockCrud('a', { data: numbered(25), suffix: '.json' });
      const to = (page, relation) => `<${location.origin}/a.json?_page=${page}>; rel="${relation}"`;
      const [first, last] = [to(1, 'first'), to(3, 'last')];
      expect([0, 2, 3].map((page) => linkAt(`a.json?_page=${page}#top`).split(', '))).toEqual([
        [first, to(2, 'next'), last],
        [first, to(1, 'prev'), to(3, 'next'), last],
        [first, to(2, 'prev'), last],
      ]);
      const queries = ['_page=4', '_page=1&_limit=25', '_limit=2', '_page=1&id=0'];
      expect(queries.map((query) => linkAt(`a.json?${query}`))).toEqual(Array(4).fill(null));
      expect(idsAt(nextOf('a.json?%5Fpage[]=1&_limit=2'))).toEqual([3, 4]);
    });

    it('with URLs in which text stays text', () => {
      const text = '>; rel="x"\r\nX-Evil: é😀$&';
      $mockCrud('/a', { data: [{ text }, {}, { text }] });
      const url = `/a?_page=1&_limit=1&text=${text.replace('&', '%26')}&half=\ud800`;
      expect(request('GET', url).headers('X-Evil')).toBeNull();
      expect(nextOf(url)).toMatch(/^[!#-;=?-~]+$/);
      expect(idsAt(nextOf(url))).toEqual([3]);
    });
  });
});
