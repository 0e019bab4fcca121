import { $http, $httpOnce } from '../support/app';
import { expectBadArgument, takeWarnings } from '../support/helpers';
import { bootSharing, countSent, isSent } from '../support/share';

const isShared = (url, method = 'GET') =>
  countSent(...Array(2).fill(() => $http({ method, url }))) === 1;

describe("a rule's path", () => {
  const cases = [
    [
      '/api/a',
      ['/api/a', '/api/a/', '/api/a?b=1', '/api/a#b', '/api/%61'],
      ['/api/a/1', '/api/ab'],
    ],
    ['/api/a', ['https://api.test:8443/api/a', '//api.test/api/a?q=/'], ['/v1/api/a', '/API/a']],
    ['/api/a/', ['/api/a', '/api/a/'], ['/api/a/1']],
    [
      '/users/:id',
      ['/users/1', '/users/a%2Fb', '/users/1.json'],
      ['/users', '/users/', '/users/1/a'],
    ],
    ['/users/:id.json', ['/users/1.json', '/users/a.b.json'], ['/users/1', '/users/1xjson']],
    ['/:org/repos/:id', ['/a/repos/1'], ['/repos/1', '/a/b/repos/1']],
    ['/api/*', ['/api', '/api/', '/api/a/b?c'], ['/apis', '/']],
    ['/*', ['/', '/a/b', 'https://api.test'], []],
    ['/', ['/', '/?a', 'https://api.test'], ['/a']],
    ['/users/:id/*', ['/users/1', '/users/1/a'], ['/users']],
    ['/files/a:b', ['/files/a:b'], ['/files/ax']],
    ['/files/%3Ab/%2A', ['/files/:b/*'], ['/files/a/*', '/files/:b/a']],
    ['/odata/People(1)/$count', ['/odata/People(1)/$count'], ['/odata/People1/$count']],
    ['/städte/:id', ['/st%C3%A4dte/1', '/städte/1'], ['/stadte/1']],
    [
      ['/a', '/b/:id'],
      ['/a', '/b/1'],
      ['/b', '/c'],
    ],
  ];
  for (const [path, matching, others] of cases) {
    it(`${path} matches ${matching.join(', ')} and no more`, () => {
      bootSharing({ path });
      expect([...matching, ...others].filter((url) => isShared(url))).toEqual(matching);
    });
  }

  it('is resolved against the page as it is now, without a leading slash', () => {
    const base = document.head.appendChild(document.createElement('base'));
    try {
      base.href = '/shop/';
      bootSharing({ path: 'api/:id' });
      expect(['api/1', '/shop/api/1', '/api/1'].map((url) => isShared(url))).toEqual([
        true,
        true,
        false,
      ]);
      base.href = '/admin/';
      expect(['api/1', '/shop/api/1'].map((url) => isShared(url))).toEqual([true, false]);
    } finally {
      base.remove();
    }
  });

  it('must match together with url', () => {
    bootSharing({ path: '/a/:id', url: 'https://api.test' });
    const urls = ['https://api.test/a/1', 'https://api.test/b/1', '/a/1'];
    expect(urls.filter((url) => isShared(url))).toEqual([urls[0]]);
  });

  const bad = {
    'https://api.test/a': 'has an origin',
    '//api.test/a': 'has an origin',
    '/a?b=1': 'has a query',
    '/a/*/b': 'has a * that is not a final /*',
    '/a*': 'has a * that is not a final /*',
    '': 'path must be a pattern',
  };
  for (const [path, problem] of Object.entries(bad)) {
    it(`"${path}" is refused`, () => {
      bootSharing(false);
      expectBadArgument(() => $httpOnce.share({ path }), problem);
    });
  }

  it('is no RegExp and no empty list', () => {
    bootSharing(false);
    [/a/, []].forEach((path) => expectBadArgument(() => $httpOnce.share({ path }), 'path must be'));
  });
});

describe('a list of methods', () => {
  it('applies to each, and no other', () => {
    bootSharing({ method: ['get', 'HEAD'] });
    expect(['GET', 'HEAD', 'OPTIONS'].map((method) => isShared('/a', method))).toEqual([
      true,
      true,
      false,
    ]);
  });

  it('never makes one request of two methods', () => {
    bootSharing({ method: ['GET', 'HEAD'], ttl: 1000 });
    expect(
      countSent(
        () => $http.get('/a'),
        () => $http.head('/a'),
      ),
    ).toBe(2);
  });

  it('needs read or exclusive if one of them writes', () => {
    bootSharing(false);
    expectBadArgument(() => $httpOnce.share({ method: ['GET', 'POST'] }), 'a POST is a write');
  });
});

describe('a URL with malformed escapes', () => {
  it('is decoded with no throw, since one for each would take seconds', () => {
    const real = decodeURIComponent;
    let throws = 0;
    spyOn(window, 'decodeURIComponent').and.callFake((text) => {
      try {
        return real(text);
      } catch (error) {
        throws++;
        throw error;
      }
    });
    bootSharing({ path: '/a/:id', ignoreParams: ['_'] });
    const malformed = '%%-%FF-%c0%80-%E0%80%80-%ED%A0%80-%F0%80%80%80-%F4%90%80%80-%E2%82';
    expect(isShared(`/a/${malformed}?${malformed}=1`)).toBe(true);
    expect(throws).toBe(0);
  });

  it('keeps the characters beside them', () => {
    bootSharing({ path: '/é€😀%ff', ttl: 1000 });
    expect(isShared('/%C3%A9%e2%82%ac%F0%9F%98%80%FF')).toBe(true);
  });
});

describe('a mistake in the rules', () => {
  function warningsOf(rules) {
    bootSharing(rules);
    ['/first', '/second'].forEach(isSent);
    return takeWarnings();
  }

  for (const url of ['/api/*', '/api/users/:id']) {
    it(`such as the url ${url} gets one warning that names path`, () => {
      expect(warningsOf({ url })).toEqual([jasmine.stringMatching(/^\[\$qUtils:slip].*use path$/)]);
    });
  }

  it('such as a {name} in a path gets one warning that names :name', () => {
    expect(warningsOf({ path: '/users/{id}' })).toEqual([jasmine.stringMatching(/Write :name$/)]);
  });

  const hidden = [
    [{ url: '/api' }, { url: '/api/a' }],
    [{ url: '/api/' }, { url: '/api?a=1' }],
    [{ path: '/api/*' }, { path: '/api/users/:id' }],
    [{ path: '/api/*' }, { url: '/api/a' }],
    [{ path: '/users/:id' }, { path: ['/users/me', '/users/:name.json'] }],
    [
      { path: '/a', method: ['GET', 'HEAD'] },
      { path: '/a', url: /b/ },
    ],
    [{}, { url: () => true }],
  ];
  for (const rules of hidden) {
    it(`such as the hidden rule in ${JSON.stringify(rules)} gets one warning`, () => {
      expect(warningsOf(rules)).toEqual([
        jasmine.stringMatching(/^\[\$qUtils:slip] share: rule 2 never applies, as rule 1/),
      ]);
    });
  }

  const correct = [
    [{ url: '/api/a' }, { url: '/api' }],
    [{ url: '/api' }, { url: '/apis' }],
    [{ url: '/api' }, { path: '/api/a' }],
    [{ url: /api/ }, { url: '/api/a' }],
    [{ url: 'http://localhost:3000/a?fields=*' }, { url: '/b:c' }],
    [{ path: '/users/me' }, { path: '/users/:id' }],
    [{ path: '/users/:id' }, { path: '/users/:id/*' }],
    [{ path: '/users/:id' }, { path: ['/users/me', '/me'] }],
    [{ path: '/a' }, { url: '/a' }],
    [{ path: '/*', url: '/a' }, { path: '/a' }],
    [{ path: '/a' }, { path: '/a', method: ['GET', 'HEAD'] }],
    [{ path: '/api/*' }, {}],
  ];
  for (const rules of correct) {
    it(`is not seen in ${JSON.stringify(rules)}`, () => expect(warningsOf(rules)).toEqual([]));
  }

  it('is told at once when the rules are set on the service', () => {
    bootSharing(false);
    $httpOnce.share({ url: '/api/*' });
    expect(takeWarnings().length).toBe(1);
  });
});
