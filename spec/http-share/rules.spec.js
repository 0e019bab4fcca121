import { $http, $httpOnce, $injector, boot, digest } from '../support/app';
import { expectBadArgument, itSince } from '../support/helpers';
import { config, intercepting } from '../support/modules';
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

const twice = (call) => countSent(call, call);
const getA = () => $http.get('/a');

describe('the rules of share', () => {
  it('are off by default', () => {
    bootSharing([]);
    expect(twice(getA)).toBe(2);
  });

  const accepted = {
    true: true,
    'one rule': {},
    'a list': [{}],
    'for a URL': { url: '/a' },
    'for a RegExp': { url: /a/ },
    'for a predicate': { url: (url) => url === '/a' },
  };
  for (const [name, rules] of Object.entries(accepted)) {
    it(`can be ${name}`, () => {
      bootSharing(rules);
      expect(twice(getA)).toBe(1);
    });
  }

  it('are turned off by false', () => {
    bootSharing(true, sharing(false));
    expect(twice(getA)).toBe(2);
  });

  it('apply by the first match', () => {
    bootSharing([{ url: '/a/poll', skip: true }, { url: '/a' }]);
    expect(twice(() => $http.get('/a/poll'))).toBe(2);
    expect(twice(() => $http.get('/a/list'))).toBe(1);
    expect(twice(() => $http.get('/b'))).toBe(2);
  });

  it('match the URL as it is sent', () => {
    const prefixing = intercepting({ request: (given) => ({ ...given, url: `/api${given.url}` }) });
    bootSharing({ url: '/api/a?q=1' }, prefixing);
    expect(twice(() => $http.get('/a', { params: { q: 1 } }))).toBe(1);
  });

  for (const [kind, url] of Object.entries({ RegExp: /^\/a/, predicate: (url) => url === '/a' })) {
    it(`do not apply to a URL that their ${kind} does not match`, () => {
      bootSharing({ url });
      expect(twice(() => $http.get('/b'))).toBe(2);
    });
  }

  it('cache nothing with skip, whatever their ttl', () => {
    bootSharing({ skip: true, ttl: 1000 });
    isSent('/a');
    expect(isSent('/a')).toBe(true);
  });

  it('match only GET unless they name a method', () => {
    bootSharing([{ url: '/a' }, { url: '/b', method: 'head' }]);
    expect(twice(() => $http.head('/a'))).toBe(2);
    expect(twice(() => $http.head('/b'))).toBe(1);
  });

  it('return the provider', () => {
    boot(config('$httpOnceProvider', (provider) => expect(provider.share(true)).toBe(provider)));
  });

  it('are not changed by a later edit of their lists', () => {
    const ignoreParams = ['t'];
    bootSharing({ ignoreParams });
    ignoreParams.pop();
    expect(
      countSent(
        () => $http.get('/a?t=1'),
        () => $http.get('/a?t=2'),
      ),
    ).toBe(1);
  });

  const refused = [
    [undefined, 'rules must be a rule, a list of rules, true or false, got undefined'],
    [null, 'got null'],
    ['/api', 'got "/api"'],
    [5000, 'got 5000'],
    [[true], 'rules must be'],
    [{ tll: 5 }, 'unknown field tll; it knows url, method, ttl'],
    [{ cancelOn: null }, 'unknown field cancelOn'],
    [{ ttl: -1 }, 'ttl must be'],
    [{ url: '' }, 'url must be'],
    [{ method: 'GET, POST' }, 'method must be'],
    [{ ignoreParams: '_' }, 'ignoreParams must be a list of names'],
    [{ retry: 1.5 }, 'retries must be'],
    [{ retry: { retires: 1 } }, 'unknown field retires'],
    [
      { method: 'post' },
      'a POST is a write, and is never shared. If it only reads, add read: true',
    ],
    [{ method: 'DELETE', read: false }, 'a DELETE is a write'],
  ];
  for (const [rules, message] of refused) {
    it(`refuse ${JSON.stringify(rules)}, and the old ones stay with their cache`, () => {
      bootSharing({ ttl: 1000 });
      isSent('/a');
      expectBadArgument(() => $httpOnce.share(rules), message);
      expect(isSent('/a')).toBe(false);
    });
  }

  it('drop what the old ones cached when they are replaced', () => {
    bootSharing({ ttl: 1000, keepOnWrite: true });
    isSent('/a');
    $httpOnce.put('/own', 1);
    $httpOnce.share({ ttl: 1000 });
    expect(isSent('/a')).toBe(true);
    expect($httpOnce.peek('/own')).toBe(1);
  });

  it('see the end of a write that began before them', () => {
    bootSharing(false);
    $http.put('/a');
    digest();
    $httpOnce.share({ ttl: 1000 });
    isSent('/a');
    respond('', { index: 0 });
    expect(isSent('/a')).toBe(true);
  });

  itSince(7, 'warn when qUtils was loaded after $http was made', () => {
    const injector = angular.injector(['ng', 'ngMock'], true);
    injector.get('$http');
    injector.loadNewModules(['qUtils', sharing(true)]);
    injector.get('$httpOnce');
    expect(injector.get('$log').warn.logs).toEqual([
      [jasmine.stringContaining('[$qUtils:late] $httpOnce: share sees no request')],
    ]);
  });
});

describe('under share, two requests', () => {
  const search = { method: 'POST', read: true };
  const differences = {
    'the query': [{ params: { q: 1 } }, { params: { q: 2 } }],
    'a header': [{ headers: { Authorization: 'ann' } }, { headers: { Authorization: 'bob' } }],
    responseType: [{}, { responseType: 'text' }],
    withCredentials: [{}, { withCredentials: true }],
    'the method': [{}, { method: 'HEAD' }],
    'the body': [
      { method: 'POST', data: { q: 1 } },
      { method: 'POST', data: { q: 2 } },
    ],
  };
  const call = (options) => () => $http({ url: '/a', ...options });

  for (const [what, [one, other]] of Object.entries(differences)) {
    it(`differ by ${what}`, () => {
      bootSharing([{}, { method: 'HEAD' }, search]);
      expect(countSent(call(one), call(other), call(one), call(other))).toBe(2);
    });
  }

  it('differ by a token that an interceptor adds', () => {
    let token = 'ann';
    const request = (given) => ({ ...given, headers: { ...given.headers, token } });
    bootSharing({ ttl: 1000, keepOnWrite: true }, intercepting({ request }));
    isSent('/a');
    token = 'bob';
    expect(isSent('/a')).toBe(true);
  });

  it('differ by a varyBy value', () => {
    let user = 'ann';
    bootSharing({ ttl: 1000 });
    $httpOnce.varyBy(() => user);
    isSent('/a');
    user = 'bob';
    expect(isSent('/a')).toBe(true);
  });

  it('are both sent while varyBy throws', () => {
    bootSharing(true);
    $httpOnce.varyBy(() => null.id);
    expect(twice(getA)).toBe(2);
  });

  it('are the same whatever the order and case of their headers', () => {
    bootSharing(true);
    const one = call({ headers: { A: '1', B: '2' } });
    const other = call({ headers: { b: '2', a: '1', C: undefined } });
    expect(countSent(one, other)).toBe(1);
  });

  it('are the same apart from ignored params, which are still sent', () => {
    bootSharing({ ignoreParams: ['_', 'trace id'] });
    ['/a?_=1&q=x', '/a?q=x&_=2&trace+id=3', '/a?q=x&trace%20id', '/a?_=1&%=y'].forEach((url) =>
      get(url),
    );
    expect(sent().map(({ url }) => url)).toEqual(['/a?_=1&q=x', '/a?_=1&%=y']);
    respondToAll();
  });

  it('are the same apart from ignored headers, which are still sent', () => {
    bootSharing({ ignoreHeaders: ['x-TRACE'] });
    ['1', '2'].forEach((id) => get('/a', { headers: { 'X-Trace': id } }));
    expect(sent().map(({ headers }) => headers['X-Trace'])).toEqual(['1']);
    respondToAll();
  });
});

describe('share leaves alone', () => {
  const cases = {
    'cache: false': { cache: false },
    'progress handlers': { eventHandlers: { progress() {} } },
    'upload handlers': { uploadEventHandlers: { progress() {} } },
    'a header whose sent value is a function': { headers: { __setXHR_: () => angular.noop } },
    'a document': { responseType: 'document' },
    'a body that is not text': { method: 'POST', data: new FormData() },
  };
  beforeEach(() => bootSharing([{ ttl: 1000 }, { method: 'POST', read: true, ttl: 1000 }]));

  for (const [what, options] of Object.entries(cases)) {
    it(what, () => expect(twice(() => $http({ url: '/a', ...options }))).toBe(2));
  }

  it('a cache object', () => {
    const cache = $injector.get('$cacheFactory')('own');
    const load = () => $http.get('/a', { cache });
    isSent(load);
    cache.removeAll();
    expect(isSent(load)).toBe(true);
  });

  it('a template', () => {
    const load = () => $injector.get('$templateRequest')('/a.html');
    isSent(load);
    $injector.get('$templateCache').removeAll();
    expect(isSent(load)).toBe(true);
  });

  it("a GET under $http's default cache", () => {
    $http.defaults.cache = true;
    isSent('/a');
    $injector.get('$cacheFactory').get('$http').removeAll();
    expect(isSent('/a')).toBe(true);
  });

  it('JSONP', () => {
    $httpOnce.share({ method: 'JSONP' });
    expect(twice(() => $http.jsonp('/a'))).toBe(2);
  });

  it('the requests of $httpOnce', () => {
    isSent('/a');
    expect(isSent(() => $httpOnce('/a'))).toBe(true);
    expect(isSent(() => $httpOnce('/a', { force: true }))).toBe(true);
  });
});

describe('under share, a live query reaches the server', () => {
  const ways = {
    'by itself': undefined,
    'through load': () => $http.get('/a'),
    'through a load that waits first': () => $injector.get('$timeout')().then(getA),
  };
  for (const [way, load] of Object.entries(ways)) {
    it(way, () => {
      bootSharing({ ttl: Infinity }, 'qUtils.query');
      const settle = () => (digest(), $injector.get('$browser').defer.flush(0));
      isSent('/a');
      const query = $injector.get('$query')('/a', { load });
      settle();
      respond(1);
      query.refresh();
      settle();
      respond(2);
      query.stop();
      expect(sent().length).toBe(3);
    });
  }
});
