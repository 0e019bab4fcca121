import {
  $http,
  $httpBackend,
  $httpDelay,
  $q,
  $timeout,
  bootExactly,
  digest,
  pendingTimers,
  tick,
} from '../support/app';
import { itSince, needsTrueXhrStatus, observe, PENDING, xhrStatus } from '../support/helpers';
import { withDecorator, withValue } from '../support/modules';

const setups = {
  ngMock: [4, 'ngMock', 'qUtils'],
  'ngMockE2E listed first': [4, 'ngMock', 'ngMockE2E', 'qUtils'],
  'ngMockE2E listed last': [5, 'ngMock', 'qUtils', 'ngMockE2E'],
};

for (const [name, [since, ...modules]] of Object.entries(setups)) {
  describe(`the $httpBackend decorator over ${name}`, () => {
    const spec = (title, body) => itSince(since, title, body);
    const answer = () => (name === 'ngMock' ? $httpBackend.flush() : (digest(), tick()));
    const get = (config) =>
      observe(
        $http.get('/a', config).then(
          ({ data }) => data,
          (response) => [response.status, response.xhrStatus],
        ),
      );
    beforeEach(() => {
      bootExactly(...modules);
      $httpBackend.whenGET('/a').respond('A');
    });

    spec('answers at once while off', () => {
      const result = get();
      answer();
      expect([result(), pendingTimers()]).toEqual([{ value: 'A' }, 0]);
    });

    spec('adds the delay after the backend answers', () => {
      $httpDelay.set(100);
      const result = get();
      answer();
      $timeout.flush(99);
      expect(result()).toBe(PENDING);
      $timeout.flush(1);
      expect(result()).toEqual({ value: 'A' });
    });

    spec('counts a timeout through the delay, with no late success', () => {
      $httpDelay.set(100);
      const abort = $q.defer();
      const results = [60, $timeout(angular.noop, 60), abort.promise].map((timeout) =>
        get({ timeout }),
      );
      answer();
      abort.resolve();
      tick(60);
      expect(results.map((read) => read().value)).toEqual(
        ['timeout', 'timeout', 'abort'].map((status) => [-1, xhrStatus(status)]),
      );
      expect(pendingTimers()).toBe(0);
    });

    spec('keeps a timeout that comes before the answer, on or off', () => {
      needsTrueXhrStatus();
      for (const setting of [undefined, 100]) {
        $httpDelay.set(setting);
        expect(get({ timeout: $q.when() })()).toEqual({ value: [-1, xhrStatus('abort')] });
      }
    });

    spec('never answers with Infinity, and starts no timer', () => {
      $httpDelay.set(Infinity);
      const [endless, limited] = [get(), get({ timeout: 50 })];
      answer();
      tick(50);
      expect([endless(), limited().value[0], pendingTimers()]).toEqual([PENDING, -1, 0]);
    });
  });
}

describe('the $httpBackend decorator', () => {
  it('gives the backend its arguments as they were, and when on changes only the callback', () => {
    const backend = jasmine.createSpy().and.returnValue('result');
    const injector = angular.injector(['ng', withValue('$httpBackend', backend), 'qUtils']);
    const args = [
      'GET',
      '/a',
      null,
      () => {},
      {},
      { then() {} },
      true,
      'blob',
      {},
      {},
      'a future argument',
    ];
    expect(injector.get('$httpBackend')(...args)).toBe('result');
    injector.get('$httpDelay').set(1);
    expect(injector.get('$httpBackend')(...args)).toBe('result');
    expect(
      backend.calls
        .allArgs()
        .map((given) => given.filter((arg, index) => arg === args[index]).length),
    ).toEqual([11, 10]);
  });

  it('listens to a timeout no more than ngMock does by itself, while off', () => {
    bootExactly('ngMock', 'qUtils');
    const [callback, then] = [jasmine.createSpy(), jasmine.createSpy()];
    $httpBackend.expectGET('/a').respond('A');
    $httpBackend('GET', '/a', null, callback, null, { then });
    expect(then).toHaveBeenCalledTimes(1);
    then.calls.first().args[0]();
    expect(callback.calls.allArgs().map(([status]) => status)).toEqual([-1]);
  });

  describe('over the real backend', () => {
    /** The real backend and clock, and a record of the delays that the decorator starts. */
    function realApp(setting, ...modules) {
      const delays = [];
      const recordDelays = withDecorator('$timeout', ($delegate) =>
        angular.extend((fn, ms, digest) => (delays.push(ms), $delegate(fn, ms, digest)), $delegate),
      );
      const injector = angular.injector(['ng', ...modules, 'qUtils', recordDelays], true);
      injector.get('$httpDelay').set(setting);
      return { http: injector.get('$http'), injector, delays };
    }

    it('passes on responseType', async () => {
      const { http, delays } = realApp(5);
      const { data } = await http.get('/real/text', { responseType: 'blob' });
      expect([await data.text(), delays]).toEqual(['hello', [5]]);
    });

    itSince(5, 'passes on progress handlers', async () => {
      const progress = jasmine.createSpy();
      await realApp(5).http.get('/real/text', { eventHandlers: { progress } });
      expect(progress.calls.mostRecent().args[0].loaded).toBe(5);
    });

    it('times out as the backend does, before the answer or during the delay', async () => {
      needsTrueXhrStatus();
      const timedOut = (setting, url) =>
        realApp(setting)
          .http.get(url, { timeout: 30 })
          .catch(({ status, data, statusText, xhrStatus }) => ({
            status,
            data,
            statusText,
            xhrStatus,
          }));
      const undecorated = await timedOut(undefined, '/real/never');
      expect(undecorated.status).toBe(-1);
      expect(await timedOut(5, '/real/never')).toEqual(undecorated);
      expect(await timedOut(2 ** 30, '/real/text')).toEqual(undecorated);
    });

    it('delays a passThrough request once, in either module order', async () => {
      for (const modules of [['ngMockE2E'], ['qUtils', 'ngMockE2E']]) {
        const { http, injector, delays } = realApp(5, ...modules);
        injector.get('$httpBackend').whenGET('/real/text').passThrough();
        const { data } = await http.get('/real/text');
        expect([data, delays]).toEqual(['hello', [5]]);
      }
    });
  });
});
