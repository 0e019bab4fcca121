import { HAS_XHR_STATUS } from '../support/helpers';

describe('releases of AngularJS', () => {
  it('below 1.4 are refused when the library loads', () => {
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
    expect(loadOn(3, 20)).toThrowError(
      'qUtils: AngularJS 1.3.20 is not supported; use 1.4.8 or later',
    );
    expect(loadOn(4, 8)).not.toThrow();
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
      expect(await attemptsWith((injector) => injector.get('$timeout')(1))).toBe(2);
    });

    it('was aborted, where they tell that from a network error', async () => {
      expect(await attemptsWith((injector) => injector.get('$q').when())).toBe(
        HAS_XHR_STATUS ? 1 : 2,
      );
    });
  });
});
