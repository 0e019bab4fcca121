import {
  $http,
  $httpBackend,
  $httpDelay,
  $httpOnce,
  $query,
  boot,
  digest,
  logged,
  tick,
} from '../support/app';
import { expectBadArgument, observe, throwing } from '../support/helpers';
import { config, intercepting, invalidatingOnWrite } from '../support/modules';
import { bootSharing, isSent, respond, sent } from '../support/share';

const lowerCasing = intercepting({
  request: (given) => ({ ...given, method: given.method.toLowerCase() }),
});
const prefixing = intercepting({
  request: (given) => ({ ...given, url: given.url.replace(/^(\/api)?/, '/api') }),
});

describe('the URL that was sent invalidates', () => {
  const nested = { params: { z: 1, filter: { size: 'a=b&c', color: [{ to: 2, from: 1 }] } } };
  const inOwnOrder = (params) =>
    Object.keys(params)
      .map((name) => `${name}=${params[name]}`)
      .join('&');

  for (const [name, options] of Object.entries({
    'nested params': nested,
    "a serializer that keeps the caller's order": {
      params: { z: 1, a: '{' },
      paramSerializer: inOwnOrder,
    },
  })) {
    it(`an entry with ${name}`, () => {
      bootSharing(false);
      isSent(() => $http.get('/a', options));
      $httpOnce.put('/a', 1, options);
      $httpOnce.put('/a', 2, { params: { z: 1 } });
      $httpOnce.invalidate(sent()[0].url);
      expect($httpOnce.peek('/a', options)).toBeUndefined();
      expect($httpOnce.peek('/a', { params: { z: 1 } })).toBe(2);
    });
  }

  it('a live query whose URL an interceptor changed', () => {
    bootSharing(false, 'qUtils.query', prefixing);
    const query = $query('/a', nested);
    respond('old');
    $httpOnce.invalidate(sent()[0].url);
    respond('new');
    query.stop();
    expect(query.value).toBe('new');
  });

  it('a request in flight whose URL an interceptor changed', () => {
    bootSharing(false, prefixing);
    $httpOnce('/a');
    $httpOnce.invalidate(sent()[0].url);
    respond('old');
    expect($httpOnce.peek('/a')).toBeUndefined();
  });

  it('as the URL of a write', () => {
    bootSharing(false, prefixing, invalidatingOnWrite);
    ['/a', '/b'].forEach((url) => isSent(() => $httpOnce(url)));
    isSent(() => $http.put('/api/a/1'));
    expect($httpOnce.peek('/a')).toBeUndefined();
    expect($httpOnce.peek('/b')).toBe('body');
  });
});

describe('a method that an interceptor sets in lower case', () => {
  it('is a write', () => {
    bootSharing(false, lowerCasing, invalidatingOnWrite);
    $httpOnce.put('/a', 1);
    isSent(() => $http.post('/a'));
    expect($httpOnce.peek('/a')).toBeUndefined();
  });

  it('matches a delay rule', () => {
    boot(lowerCasing);
    $httpDelay.set({ method: 'POST', failRate: 1, status: 503 });
    const write = observe($http.post('/a'));
    digest();
    tick();
    expect(write().reason.status).toBe(503);
    $httpBackend.verifyNoOutstandingRequest();
  });
});

describe('after pushState, a relative URL', () => {
  const start = location.href;
  const go = (path) => history.replaceState(null, '', path);
  beforeEach(() => {
    go('/shops/1/');
    bootSharing({ ttl: 1000, keepOnWrite: true }, invalidatingOnWrite);
  });
  afterEach(() => go(start));

  for (const [name, call] of Object.entries({
    $httpOnce: () => $httpOnce('items'),
    share: 'items',
  })) {
    it(`is another request for ${name}, and is invalidated as that`, () => {
      isSent(call);
      go('/shops/2/');
      expect(isSent(call)).toBe(true);
      $httpOnce.invalidate('/shops/2/items');
      expect(isSent(call)).toBe(true);
      go('/shops/1/?tab=2#top');
      expect(isSent(call)).toBe(false);
    });
  }

  it('of a write in flight still means what it did', () => {
    $httpOnce.put('/shops/1/items', 1);
    $http.post('items');
    digest();
    go('/shops/2/');
    respond('');
    expect($httpOnce.peek('/shops/1/items')).toBeUndefined();
  });
});

describe('invalidateOnWrite', () => {
  const URLS = ['/a', '/a.json', '/a/1.xml', '/a/1/parts.json', '/a/2.json', '/b', '/c?tag=x'];
  const calling = (fn) => config('$httpOnceProvider', (provider) => provider.invalidateOnWrite(fn));

  function droppedBy(url, status = 200) {
    URLS.forEach((each) => $httpOnce.put(each, 1));
    observe($http.put(url));
    respond('', { status });
    return URLS.filter((each) => !$httpOnce.peek(each));
  }

  it('passes over a suffix', () => {
    bootSharing(false, invalidatingOnWrite);
    expect(droppedBy('/a/1.json')).toEqual(URLS.slice(0, 4));
    expect(droppedBy('/a.json')).toEqual(URLS.slice(0, 5));
  });

  const results = [
    [undefined, ['/b']],
    [false, []],
    ['/c', ['/b', '/c?tag=x']],
    [/tag=/, ['/b', '/c?tag=x']],
    [
      ['/a/2.json', /tag=/],
      ['/a/2.json', '/b', '/c?tag=x'],
    ],
  ];
  for (const [result, dropped] of results) {
    it(`obeys a function that returns ${result}`, () => {
      bootSharing(
        false,
        calling(() => result),
      );
      expect(droppedBy('/b')).toEqual(dropped);
    });
  }

  it('calls it after each successful write, with the method and URL as sent', () => {
    const also = jasmine.createSpy();
    bootSharing(false, lowerCasing, prefixing, calling(also));
    droppedBy('/b', 500);
    isSent('/b');
    droppedBy('/b?v=1');
    expect(also.calls.allArgs()).toEqual([[{ method: 'PUT', url: '/api/b?v=1' }]]);
  });

  for (const [fault, also] of Object.entries({
    'a throw': throwing(new Error('slip')),
    'a bad result': () => 5,
  })) {
    it(`reports ${fault}, and invalidates the usual URLs`, () => {
      bootSharing(false, calling(also));
      expect(droppedBy('/b')).toEqual(['/b']);
      expect(String(logged.splice(0))).toMatch(/slip|what invalidateOnWrite returns must be/);
    });
  }

  it('takes no other kind of argument', () => {
    boot(
      config('$httpOnceProvider', (provider) =>
        expectBadArgument(() => provider.invalidateOnWrite('/a'), 'true or false or a function'),
      ),
    );
  });
});
