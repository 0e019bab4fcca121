import { $http, $httpOnce } from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import { HAS_XHR_STATUS } from '../support/helpers';

describe('releases of AngularJS', () => {
  it('below 1.3 are refused when the library loads', () => {
    const { version } = angular;
    const loadOn = (minor, dot) => () => {
      angular.version = { full: `1.${minor}.${dot}`, major: 1, minor, dot };
      delete require.cache[require.resolve('../../src/util/angular-version')];
      try {
        require('../../src/util/angular-version');
      } finally {
        angular.version = version;
      }
    };
    expect(loadOn(2, 32)).toThrowError(
      'qUtils: AngularJS 1.2.32 is not supported; use 1.3.20 or later',
    );
    expect(loadOn(3, 20)).not.toThrow();
  });

  describe('each have the URL that their $http sends in a request key, for', () => {
    const PARAMS = {
      'names out of order': { b: 1, a: 2, B: 3 },
      'reserved characters': { 'a b[]': '@:$,; +&=/?#%40é' },
      'empty values': { a: null, b: undefined, c: '', d: 0, e: false, f: [] },
      lists: { a: [1, null, undefined, [2, 3], { b: 4 }] },
      dates: { a: new Date(1), b: [new Date(2)], c: { d: new Date(3) } },
      'private fields': { $$a: 1, b: { $$hashKey: 'x', $c: 2 } },
      'a field named length': { length: 1, a: { length: 2 } },
      'no value at all': { a: undefined },
    };
    const OPTIONS = {
      ...Object.fromEntries(Object.entries(PARAMS).map(([name, params]) => [name, { params }])),
      'a serializer, which 1.3 ignores': { params: { a: 1 }, paramSerializer: () => 'b=2' },
    };

    for (const [name, options] of Object.entries(OPTIONS)) {
      it(name, () => {
        const sent = bootWithManualBackend();
        const keyUrls = [];
        for (const url of ['/a', '/a?z=1']) {
          $http.get(url, options);
          $httpOnce.put(url, 'cached', options);
          $httpOnce.invalidate((keyUrl) => keyUrls.push(keyUrl));
          $httpOnce.clear();
        }
        sent().forEach((request) => request.answer(''));
        expect(keyUrls).toEqual(sent().map(({ url }) => url));
      });
    }
  });

  it('each have the header that their $http sends in a request key', () => {
    const sent = bootWithManualBackend();
    let token;
    // AngularJS 1.3 passes no config to a header function.
    $http.defaults.headers.common.Authorization = (config) => (config ? 'guest' : token);
    for (token of ['ada', 'bob']) $http.get('/plain');
    for (token of ['ada', 'bob']) $httpOnce('/once');
    sent().forEach((request) => request.answer(''));
    const headersOf = (path) =>
      sent().flatMap(({ url, headers }) => (url === path ? headers.Authorization : []));
    expect(headersOf('/once')).toEqual([...new Set(headersOf('/plain'))]);
  });

  // On the real backend, because the mock one does not report these as it does.
  describe('agree on whether retry repeats a request that', () => {
    function attemptsWith(timeoutFrom) {
      const injector = angular.injector(['ng', 'qUtils'], true);
      let attempts = 0;
      const request = () => {
        attempts++;
        return injector.get('$http').get('/real/never', { timeout: timeoutFrom(injector) });
      };
      return new Promise((resolve) => {
        injector
          .get('$qUtils')
          .retry(request, { retries: 1, minTimeout: 0 })
          .catch(() => resolve(attempts));
      });
    }

    it('timed out', async () => {
      expect(await attemptsWith(() => 1)).toBe(2);
      expect(await attemptsWith((injector) => injector.get('$timeout')(angular.noop, 1))).toBe(2);
    });

    it('was aborted, where they tell that from a network error', async () => {
      expect(await attemptsWith((injector) => injector.get('$q').when())).toBe(
        HAS_XHR_STATUS ? 1 : 2,
      );
    });
  });
});
