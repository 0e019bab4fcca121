import { $httpOnce, $q, $rootScope, digest, logged, tick } from '../support/app';
import { observe } from '../support/helpers';
import {
  answer,
  answered,
  asked,
  bootLive,
  fire,
  live,
  pass,
  scope,
  sent,
  useLiveApp,
} from '../support/live';
import { intercepting } from '../support/modules';

describe('a live query in a digest', () => {
  useLiveApp();

  it('logs a request function that throws during a debounce as a watcher would', () => {
    let read = () => '/a';
    const query = live(() => read(), { debounce: 100 });
    read = () => '/b';
    digest();
    read = () => null.url;
    expect(digest).not.toThrow();
    expect(String(logged.splice(0))).toMatch(/^TypeError[^,]*$/);
    read = () => '/b';
    tick(100);
    answer('/b', 'B');
    expect(query.value).toBe('B');
  });

  Object.entries({
    'refresh()': (query) => query.refresh(),
    'an invalidation': () => $httpOnce.invalidate('/a'),
  }).forEach(([what, act]) =>
    it(`sends its request for ${what} inside the digest of one scope`, () => {
      const query = answered('/a', 'A');
      const requests = sent();
      scope.$watch(angular.noop, () => act(query));
      scope.$digest();
      expect(requests.length).toBe(2);
    }),
  );

  it('refreshes twelve times in a row with a load that needs no request', () => {
    let count = 0;
    const query = live('/a', { load: () => ++count });
    const again = (value) => (value < 12 ? query.refresh().then(again) : value);
    expect(observe(query.promise.then(again))()).toEqual({ value: 12 });
  });

  it('sends one request for the refreshes of one digest', () => {
    const queries = [answered('/a', 'A'), live('/a')];
    $rootScope.$apply(() => [...queries, ...queries].forEach((query) => query.refresh()));
    answer('/a', 'B');
    expect(sent().length).toBe(2);
  });
});

describe('a poll', () => {
  useLiveApp();

  /** Each timer has a digest of its own, as in a browser. */
  function requestsIn(ms, status) {
    const before = sent().length;
    for (let time = 0; time < ms; time += 10) {
      pass(10);
      asked().forEach((url) => answer(url, 1, status));
    }
    return sent().length - before;
  }

  [200, 500].forEach((status) =>
    it(`of five queries sends the requests of one, when they get a ${status}`, () => {
      $httpOnce.put('/a', 1);
      for (let count = 0; count < 5; count++) {
        live('/a', { interval: 200 });
        pass(20);
      }
      expect(requestsIn(1000, status)).toBe(5);
    }),
  );

  it('joins a request in flight', () => {
    answered('/a', 1, { interval: 200 });
    live('/a').refresh();
    digest();
    pass(200);
    expect(asked()).toEqual(['/a']);
  });

  it('goes on at the slower pace when the faster query has stopped', () => {
    answered('/a', 1, { interval: 500 });
    const fast = live('/a', { interval: 100 });
    expect(requestsIn(500)).toBe(5);
    fast.stop();
    expect(requestsIn(1000)).toBe(2);
  });

  describe('whose interval is a function', () => {
    it('waits as long as that says of each value, and ends at something falsy', () => {
      const interval = jasmine.createSpy().and.callFake((wait) => wait);
      answered('/job', { wait: 100 }, { interval, select: 'wait' });
      pass(99);
      expect(asked()).toEqual([]);
      pass(1);
      answer('/job', { wait: 0 });
      pass(9000);
      expect(asked()).toEqual([]);
      expect(interval.calls.allArgs()).toEqual([[100], [0]]);
    });

    it('asks it after a failure too, and again after a refresh', () => {
      const interval = jasmine.createSpy().and.returnValues(false, 50);
      const query = live('/job', { interval });
      answer('/job', '', 500);
      query.refresh();
      answer('/job', 1);
      pass(50);
      expect(asked()).toEqual(['/job']);
      expect(interval.calls.allArgs()).toEqual([[undefined], [1]]);
    });

    Object.entries({ throws: () => null.wait, 'returns text': () => '5' }).forEach(
      ([what, interval]) =>
        it(`ends, with a report, if it ${what}`, () => {
          const query = answered('/job', 1, { interval });
          pass(9000);
          expect(asked()).toEqual([]);
          expect(query.value).toBe(1);
          expect(logged.splice(0)).toEqual([jasmine.any(TypeError)]);
        }),
    );
  });
});

describe('a reconnect during a request', () => {
  useLiveApp();

  it('refetches once if that request fails', () => {
    live('/a');
    digest();
    fire('online');
    answer('/a', '', -1);
    answer('/a', '', -1);
    expect(sent().length).toBe(2);
    expect(asked()).toEqual([]);
  });

  it('does nothing with refreshOnReconnect off', () => {
    live('/a', { refreshOnReconnect: false });
    digest();
    fire('online');
    answer('/a', '', -1);
    expect(asked()).toEqual([]);
  });
});

describe('a failure that an interceptor holds', () => {
  useLiveApp();

  it('does not hold up the refetch for an invalidation that came before it', () => {
    bootLive(intercepting({ responseError: () => $q.defer().promise }));
    live('/a');
    digest();
    $httpOnce.invalidate('/a');
    answer('/a', '', 401);
    expect(asked()).toEqual(['/a']);
  });
});
