import {
  $http,
  $httpBackend,
  $httpDelay,
  $httpOnce,
  $injector,
  $interval,
  $mockCrud,
  $query,
  $qUtils,
  $rootScope,
  $timeout,
  abandon,
  boot,
  digests,
  MINOR,
  tick,
} from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import { expectBadArgument, observe, PENDING, throwing } from '../support/helpers';
import { config } from '../support/modules';
import { webStorage } from '../support/storages';

const HOUR = 3600000;
const advance = (...args) => $injector.get('$mockClock').advance(...args);

/** Serves every GET, and returns the list of their URLs. The body is the number of the request. */
function serve(backend = $httpBackend) {
  const urls = [];
  backend.whenGET(/./).respond((_, url) => [200, { count: urls.push(url) }]);
  return urls;
}

describe('$mockClock.advance', () => {
  let log;
  const note = (text) => () => void log.push(text);

  beforeEach(() => {
    log = [];
    boot('qUtils.query');
  });

  it('does nothing when there is nothing to do', () => {
    expect([advance(), advance(1000)]).toEqual([undefined, undefined]);
  });

  it('runs a digest', () => {
    $rootScope.$watch('name', (name) => log.push(name));
    $rootScope.name = 'Ada';
    advance();
    expect(log).toEqual(['Ada']);
  });

  it('lets no time pass by default', () => {
    $timeout(note('now'));
    $timeout(note('later'), 1);
    advance();
    expect(log).toEqual(['now']);
    advance(1);
  });

  it('leaves Date alone', () => {
    const before = Date.now();
    advance(HOUR);
    expect(Date.now()).toBe(before);
  });

  for (const ms of [-1, NaN, Infinity, '5', null]) {
    it(`refuses ${JSON.stringify(String(ms))} as a time`, () => {
      expectBadArgument(() => advance(ms), '$mockClock.advance: ms must be a finite number');
    });
  }

  describe('with timers', () => {
    it('fires timeouts and intervals in the order of time', () => {
      $interval(note('interval'), 100, 3);
      [250, 50, 150].forEach((ms) => $timeout(note(ms), ms));
      advance(300);
      expect(log).toEqual([50, 'interval', 150, 'interval', 250, 'interval']);
    });

    it('counts a timer from the moment at which another timer started it', () => {
      $timeout(() => $interval(() => $timeout(note('done'), 10), 10, 1), 10);
      advance(29);
      expect(log).toEqual([]);
      advance(1);
      expect(log).toEqual(['done']);
    });

    it('fires no later timeout after an interval with invokeApply false', () => {
      $interval(note('interval'), 10, 2, false);
      $timeout(note('timeout'), 1000);
      advance(999);
      expect(log).toEqual(['interval', 'interval']);
      advance(1);
      expect(log).toEqual(['interval', 'interval', 'timeout']);
    });

    it('does not fire a timeout that another of the same instant has cancelled', () => {
      $timeout(() => $timeout.cancel(second), 10);
      const second = $timeout(note('second'), 10);
      advance(10);
      expect(log).toEqual([]);
    });

    it('reaches a timer exactly, by way of fractions of a millisecond', () => {
      [0.1, 0.3].forEach((ms) => $timeout(angular.noop, ms));
      $interval(note('interval'), 1000, 1);
      $timeout(note('timeout'), 1000);
      advance(1000);
      expect(log).toEqual(['interval', 'timeout']);
    });

    it('spends no step on an interval that has ended or was cancelled', () => {
      $interval(angular.noop, 1, 1);
      $interval.cancel($interval(angular.noop, 1));
      advance(10000);
      expect(digests).toBeLessThan(10);
    });

    it('goes on from where the usual flushes have left the timers', () => {
      $interval(note('interval'), 100, 2);
      $timeout(note('timeout'), 150);
      $interval.flush(130);
      $timeout.flush(70);
      advance(69);
      expect(log).toEqual(['interval']);
      advance(11);
      expect(log).toEqual(['interval', 'interval', 'timeout']);
    });

    it("leaves ngMock's flush of all timeouts working, also after a callback has thrown", () => {
      const { get } = angular.injector(['ng', 'ngMock', 'qUtils.mock'], true);
      get('$interval')(throwing(new Error('bug')), 10, 1, false);
      get('$timeout')(note('timeout'), 1000);
      expect(() => get('$mockClock').advance(10)).toThrowError('bug');
      get('$timeout').flush();
      expect(log).toEqual(['timeout']);
    });

    it('lets more time pass than one timer can wait', () => {
      $timeout(() => $timeout(note('done'), 2e9), 2e9);
      advance(4e9);
      expect(log).toEqual(['done']);
    });

    it('polls for an hour', () => {
      const urls = serve();
      $httpDelay.set(100);
      const poll = $qUtils.poll(() => $http.get('/job'), { interval: 9900 });
      advance(HOUR - 1);
      poll.stop();
      expect(urls.length).toBe(360);
    });

    it('drives the interval of a live query', () => {
      serve();
      const job = $query('/job', { interval: 1000 });
      advance(3000);
      job.stop();
      expect(job.value).toEqual({ count: 4 });
    });
  });

  describe('with requests', () => {
    it('answers a request, and the requests that its response starts', () => {
      const urls = serve();
      $http.get('/a').then(() => $http.get('/b'));
      advance();
      expect(urls).toEqual(['/a', '/b']);
    });

    it('delivers a response after its $httpDelay', () => {
      serve();
      $httpDelay.set(500);
      const result = observe($httpOnce('/a').then(() => $httpOnce('/b')));
      advance(999);
      expect(result()).toBe(PENDING);
      advance(1);
      expect(result()).toEqual({ value: { count: 2 } });
    });

    it('lets an expected request come later', () => {
      $httpBackend.expectGET('/a').respond(503, '');
      $httpBackend.expectGET('/a').respond('A');
      const result = observe($httpOnce('/a', { retry: 1 }));
      advance();
      expect(result()).toBe(PENDING);
      advance(60000);
      expect(result()).toEqual({ value: 'A' });
    });

    it('throws what a fake server throws', () => {
      $mockCrud('/notes', { validate: throwing(new Error('bug')) });
      $http.post('/notes', {});
      expect(advance).toThrowError('bug');
    });

    it('answers a request for which a chain of timeouts is waiting', () => {
      serve();
      const result = $qUtils.track($http.get('/a'));
      const check = () => (result.pending ? $timeout(check) : log.push('done'));
      check();
      advance();
      expect(log).toEqual(['done']);
    });

    for (const [name, module] of Object.entries({
      useApplyAsync: config('$httpProvider', (provider) => provider.useApplyAsync(true)),
      'ngMockE2E beside ngMock': 'ngMockE2E',
    })) {
      it(`answers under ${name}`, () => {
        boot(module);
        serve();
        $httpOnce('/a')
          .then(() => $httpOnce('/b'))
          .then(note('done'));
        advance();
        expect(log).toEqual(['done']);
      });
    }

    it("leaves the requests of a spec's own backend to the spec", () => {
      const sent = bootWithManualBackend();
      $http.get('/a');
      advance(1000);
      expect(sent()[0].state).toBe('open');
      sent()[0].answer('');
    });
  });

  describe('with work that never waits', () => {
    afterEach(abandon);

    for (const [name, then] of Object.entries({
      'at once': (next) => next(),
      'after a timeout of 0': (next) => void $timeout(next),
    })) {
      it(`names the URL of requests that follow each other ${name}`, () => {
        serve();
        const listen = () => void $http.get('/events').then(() => then(listen));
        listen();
        expect(advance).toThrowError(/^\[\$qUtils:loop\] \$mockClock: .* GET \/events\b/);
      });
    }

    it('stops timeouts that follow each other', () => {
      const again = () => void $timeout(again);
      again();
      expect(advance).toThrowError(/^\[\$qUtils:loop\] .* Give the \$timeout that repeats a delay/);
    });

    it('allows a long chain that ends, and counts afresh when time has passed', () => {
      const urls = serve();
      const chain = (left) => void (left && $http.get('/page').then(() => chain(left - 1)));
      [0, 1].forEach((ms) => $timeout(() => chain(5001), ms));
      advance(1);
      expect(urls.length).toBe(10002);
    });

    it('allows more requests side by side than in a chain', () => {
      const urls = serve();
      for (let index = 0; index < 10002; index++) $http.get('/row');
      advance();
      expect(urls.length).toBe(10002);
    });
  });

  describe('ages', () => {
    /** How many requests a read has made at first, 1 ms before `ms` have passed, and then. */
    function requestsAround(ms, read) {
      const urls = serve();
      return [0, ms - 1, 1].map((wait) => (advance(wait), read(), advance(), urls.length));
    }

    it('a response of $httpOnce', () => {
      expect(requestsAround(1000, () => $httpOnce('/a', { ttl: 1000 }))).toEqual([1, 1, 2]);
    });

    it('a response of share', () => {
      boot(config('$httpOnceProvider', (provider) => provider.share({ url: '/a', ttl: 1000 })));
      expect(requestsAround(1000, () => $http.get('/a'))).toEqual([1, 1, 2]);
    });

    it('a result of $qUtils.once', () => {
      const read = $qUtils.once(() => $http.get('/a'), { ttl: 1000 });
      expect(requestsAround(1000, read)).toEqual([1, 1, 2]);
    });

    it('a persisted response', () => {
      const maxAge = 7 * 24 * HOUR;
      const storage = webStorage();
      function requestsOfVisitAfter(ms) {
        boot('qUtils.persist');
        const urls = serve();
        advance(ms);
        const persistence = $injector.get('$httpPersist')({
          match: '/a',
          shared: true,
          storage,
          maxAge,
        });
        $httpOnce('/a', { ttl: 2 * maxAge });
        advance();
        persistence.stop();
        return urls.length;
      }
      expect([0, maxAge, maxAge + 1].map(requestsOfVisitAfter)).toEqual([1, 0, 1]);
    });

    it('a response from the moment at which it arrived', () => {
      const urls = serve();
      $httpDelay.set(400);
      const read = () => $httpOnce('/a', { ttl: 1000 });
      [0, 1399].forEach((ms) => $timeout(read, ms));
      advance(1399);
      expect(urls.length).toBe(1);
    });

    it('nothing through the usual flushes', () => {
      const urls = serve();
      $httpOnce('/a', { ttl: 1000 });
      advance();
      [$timeout, $interval].forEach((service) => service.flush(HOUR));
      $httpOnce('/a', { ttl: 1000 });
      advance();
      expect(urls.length).toBe(1);
    });

    it('together with a Date that the spec has faked', () => {
      const urls = serve();
      $httpOnce('/a', { ttl: 1000 });
      advance(600);
      tick(400);
      $httpOnce('/a', { ttl: 1000 });
      advance();
      expect(urls.length).toBe(2);
    });

    it('nothing by the real time that the spec takes', () => {
      abandon();
      const { get } = angular.injector(['ng', 'ngMock', 'qUtils.mock'], true);
      const urls = serve(get('$httpBackend'));
      get('$httpOnce')('/a', { ttl: 1000 });
      get('$mockClock').advance(999);
      for (const start = Date.now(); Date.now() < start + 2;);
      get('$httpOnce')('/a', { ttl: 1000 });
      get('$mockClock').advance();
      expect(urls.length).toBe(1);
    });
  });

  describe('needs ngMock,', () => {
    const injectorOf = (...modules) => angular.injector(['ng', ...modules], true);

    for (const modules of [['qUtils.mock'], ['ngMockE2E', 'qUtils.mock']]) {
      it(`and says so under ${modules.join(' and ')}`, () => {
        const clock = injectorOf(...modules).get('$mockClock');
        expect(() => clock.advance()).toThrowError(/^\[\$qUtils:nomock\] \$mockClock needs ngMock/);
      });
    }

    it('which before AngularJS 1.5 must be listed first', () => {
      const { get } = injectorOf('qUtils.mock', 'ngMock');
      get('$interval')(note('interval'), 10, 1);
      get('$timeout')(note('timeout'), 15);
      const pass = () => get('$mockClock').advance(20);
      if (MINOR < 5) return expect(pass).toThrowError(/nomock.*list 'ngMock' ahead/);
      pass();
      expect(log).toEqual(['interval', 'timeout']);
    });

    it('but leaves the real $interval of a page working', async () => {
      const real = injectorOf('ngMockE2E', 'qUtils.mock').get('$interval');
      expect(real.cancel(real(note('cancelled'), 1))).toBeTrue();
      await new Promise((resolve) => real(note('interval'), 1, 2).then(resolve));
      expect(log).toEqual(['interval', 'interval']);
    });
  });
});
