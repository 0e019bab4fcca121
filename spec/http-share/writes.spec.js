import { $http, $httpOnce, digest } from '../support/app';
import { observe } from '../support/helpers';
import { intercepting, invalidatingOnWrite } from '../support/modules';
import {
  bootSharing,
  countSent,
  get,
  isSent,
  respond,
  respondToAll,
  sent,
  sharing,
} from '../support/share';
import { webStorage } from '../support/storages';
import { browser, deliver, openTab, useBrowser } from '../support/tabs';

const CACHING = { url: '/api', ttl: Infinity };

function write(method, url, status = 200, options = {}) {
  observe($http({ method, url, ...options }));
  respond('', { status });
}

describe('under share, a write', () => {
  for (const method of ['POST', 'PUT', 'PATCH', 'DELETE', 'MOVE']) {
    it(`by ${method} to a URL of no rule empties the cache`, () => {
      bootSharing(CACHING);
      isSent('/api/a');
      write(method, '/elsewhere');
      expect(isSent('/api/a')).toBe(true);
    });
  }

  it('empties it when it is sent', () => {
    bootSharing(CACHING);
    isSent('/api/a');
    $http.put('/b');
    expect(isSent('/api/a')).toBe(true);
    respondToAll();
  });

  for (const status of [200, 500, -1]) {
    it(`empties it again when it ends with ${status}, before its caller goes on`, () => {
      bootSharing(CACHING);
      observe($http.put('/b').finally(() => void get('/api/a')));
      isSent('/api/a');
      respond('', { status, index: 0 });
      expect(sent().length).toBe(3);
      respondToAll();
    });
  }

  it('keeps a later request from joining an earlier one', () => {
    bootSharing(CACHING);
    const read = () => $http.get('/api/a');
    expect(countSent(read, () => $http.put('/b'), read)).toBe(3);
  });

  it('keeps an earlier response out of the cache', () => {
    bootSharing(CACHING);
    const earlier = get('/api/a');
    write('PUT', '/b');
    respond('old', { index: 0 });
    expect(earlier().value.data).toBe('old');
    expect(isSent('/api/a')).toBe(true);
  });

  it('keeps a request that follows its end from joining one that was sent during it', () => {
    bootSharing(CACHING);
    $http.put('/b');
    get('/api/a');
    respond('', { index: 0 });
    expect(countSent(() => $http.get('/api/a'))).toBe(1);
  });

  it('keeps a response out of the cache that was requested during it and arrives after it', () => {
    bootSharing(CACHING);
    $http.put('/b');
    get('/api/a');
    [0, 1].forEach((index) => respond('', { index }));
    expect(isSent('/api/a')).toBe(true);
  });

  it('counts though it is left alone', () => {
    bootSharing(CACHING);
    isSent('/api/a');
    write('POST', '/upload', 200, { data: new FormData(), cache: false });
    expect(isSent('/api/a')).toBe(true);
  });

  it('counts though an interceptor sets its method in lower case', () => {
    const request = (given) => (given.url === '/b' ? { ...given, method: 'post' } : given);
    bootSharing(CACHING, intercepting({ request }));
    isSent('/api/a');
    write('GET', '/b');
    expect(isSent('/api/a')).toBe(true);
  });

  it('is never shared', () => {
    bootSharing(true);
    const save = () => $http.post('/a', 'x');
    expect(countSent(save, save)).toBe(2);
  });

  it("leaves $httpOnce's own entries", () => {
    bootSharing(CACHING);
    $httpOnce.put('/api/a', 1);
    write('PUT', '/api/a');
    expect($httpOnce.peek('/api/a')).toBe(1);
  });

  it('under keepOnWrite drops only its URL, those below it and those above it', () => {
    bootSharing({ ...CACHING, keepOnWrite: true });
    const related = ['/api/a/1', '/api/a/1/parts', '/api/a?page=2', '/api/a.json'];
    const urls = [...related, '/api/a/2', '/api/b'];
    urls.forEach(isSent);
    write('POST', '/login');
    write('PUT', '/api/a/1');
    expect(urls.filter(isSent)).toEqual(related);
  });
});

describe('under share, no write is', () => {
  it('a POST with read: true, for invalidateOnWrite either', () => {
    bootSharing([{ url: '/api/search', method: 'POST', read: true }, CACHING], invalidatingOnWrite);
    isSent('/api/a');
    $httpOnce.put('/api', 1);
    write('POST', '/api/search');
    expect(isSent('/api/a')).toBe(false);
    expect($httpOnce.peek('/api')).toBe(1);
  });

  it('a POST whose rule says so, which is asked only once', () => {
    const url = jasmine.createSpy().and.returnValue(true);
    bootSharing({ url, method: 'POST', read: true }, invalidatingOnWrite);
    write('POST', '/api/search');
    expect(url).toHaveBeenCalledTimes(1);
  });

  it('a POST with read: true and skip, which is always sent', () => {
    bootSharing([{ url: '/log', method: 'POST', read: true, skip: true }, CACHING]);
    isSent('/api/a');
    const log = () => $http.post('/log', 'click');
    expect(countSent(log, log)).toBe(2);
    expect(isSent('/api/a')).toBe(false);
  });

  it('a POST of $httpOnce, a HEAD or an OPTIONS', () => {
    bootSharing(CACHING);
    isSent('/api/a');
    isSent(() => $httpOnce('/search', { method: 'POST' }));
    ['HEAD', 'OPTIONS'].forEach((method) => write(method, '/b'));
    expect(isSent('/api/a')).toBe(false);
  });
});

describe('under share, a GET with read: false', () => {
  beforeEach(() =>
    bootSharing([{ url: '/api/logout', read: false }, CACHING], invalidatingOnWrite),
  );

  it('empties the cache', () => {
    isSent('/api/a');
    write('GET', '/api/logout');
    expect(isSent('/api/a')).toBe(true);
  });

  it('is never shared', () => {
    const logOut = () => $http.get('/api/logout');
    expect(countSent(logOut, logOut)).toBe(2);
  });

  it('is no write for invalidateOnWrite', () => {
    $httpOnce.put('/api', 1);
    write('GET', '/api/logout');
    digest();
    expect($httpOnce.peek('/api')).toBe(1);
  });
});

describe('under share and $httpPersist', () => {
  useBrowser();
  const modules = [sharing([{ url: '/kept', ttl: Infinity, keepOnWrite: true }, CACHING])];

  function refetches(tab, url) {
    tab.$http.get(url);
    const isRequested = tab.asked().includes(url);
    if (isRequested) tab.answer(url, 1);
    return isRequested;
  }

  it("another tab's write empties the cache when it is sent, and when it fails", () => {
    const [one, other] = [openTab({}, { modules }), openTab({}, { modules })];
    ['/api/a', '/kept'].forEach((url) => refetches(other, url));
    one.outcomeOf(one.$http.put('/b'));
    deliver();
    expect(refetches(other, '/api/a')).toBe(true);
    one.answer('/b', '', 500);
    deliver();
    expect(refetches(other, '/api/a')).toBe(true);
    expect(refetches(other, '/kept')).toBe(false);
  });

  it('the write of a tab without share counts once it has invalidated', () => {
    const [plain, other] = [openTab({}), openTab({}, { modules })];
    refetches(other, '/api/a');
    plain.$http.put('/b');
    plain.answer('/b', '');
    deliver();
    expect(browser.posted.map(({ type }) => type)).toEqual(['written']);
    expect(refetches(other, '/api/a')).toBe(true);
  });

  it('no response is persisted', () => {
    const storage = webStorage();
    refetches(openTab({ storage }, { modules }), '/api/a');
    expect(storage.length).toBe(0);
  });
});
