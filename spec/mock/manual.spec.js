import { $http, $mockCrud, boot } from '../support/app';
import { idsAt, request } from '../support/crud';
import { verifyNoMistake } from '../support/examples';

describe('the examples of docs/mock-crud.md', () => {
  const KEY = 'qUtils.mock:collection:/notes/';

  afterEach(() => {
    ['$http', '$mockCrud', 'vm'].forEach((name) => delete window[name]);
    localStorage.removeItem(KEY);
  });

  it('do what the page says', () => {
    boot();
    // The page's code runs as it is loaded, and takes the services for granted.
    const vm = {};
    Object.assign(window, { $http, $mockCrud, vm });
    require('../../docs/mock-crud.md');

    expect(request('POST', '/persons', {}).data).toEqual({ name: 'required' });
    expect(idsAt('phones/phones.json')).toEqual(['nexus-s']);
    expect(request('GET', 'phones/nexus-s.json').data.name).toBe('Nexus S');
    expect(request('GET', '/articles?offset=1&limit=1').data).toEqual({ articles: [], count: 1 });
    expect(request('POST', '/articles/1/like').data).toEqual({ article: { id: 1, likes: 1 } });
    expect(idsAt('/api/posts/1/comments')).toEqual([1]);
    expect(request('GET', '/tags/old').data).toEqual({ message: 'No such tag' });
    request('DELETE', '/tags/news');
    vm.startOver();
    expect(vm.dump()).toEqual([{ slug: 'news' }]);
    expect(request('DELETE', '/strict/shops/1').status).toBe(409);
    request('PATCH', '/notes/1', {});
    expect(JSON.parse(localStorage.getItem(KEY))).toEqual({
      version: 1,
      data: { nextId: 2, records: [{ id: 1, text: 'Try me' }] },
    });
    verifyNoMistake();
  });
});
