import {
  $http,
  $httpBackend,
  $httpDelay,
  $httpOnce,
  $injector,
  $q,
  $qUtils,
  $query,
  $resource,
  $rootScope,
  $timeout,
  boot,
  digest,
  tick,
} from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import { CANCELED, expectBadArgument, itSince, observe } from '../support/helpers';
import { intercepting, withOnceDefaults } from '../support/modules';
import { sharing } from '../support/share';

let sent, verdicts, cancelOn;
const judging = intercepting({
  responseError: (failure) => (verdicts.push($qUtils.isAborted(failure)), $q.reject(failure)),
});

function start(...modules) {
  verdicts = [];
  sent = bootWithManualBackend('qUtils.query', ...modules, judging);
  cancelOn = $rootScope.$new();
}

function leave() {
  digest();
  cancelOn.$destroy();
  digest();
}

const withCanceled = ({ canceled }) => $http.get('/a', { timeout: canceled });
const cancellable = () => $resource('/a', {}, {}, { cancellable: true }).get();
const states = () => sent().map(({ state }) => state);

describe('isAborted, in an error interceptor,', () => {
  const aborts = {
    $httpOnce: () => $httpOnce('/a', { cancelOn }),
    $query: () => $query('/a', { cancelOn }).promise,
    "a live query's load": () =>
      $query('/a', { cancelOn, load: (_, task) => withCanceled(task) }).promise,
    "a task's canceled": () => $qUtils.try(withCanceled, { cancelOn }),
    'canceled as the timeout of $httpOnce': () =>
      $qUtils.try(({ canceled }) => $httpOnce('/a', { timeout: canceled }), { cancelOn }),
    'an attempt with a time limit': () =>
      $qUtils.retry(withCanceled, { attemptTimeout: 100, cancelOn }),
  };
  for (const [through, request] of Object.entries(aborts)) {
    it(`is true of an abort through ${through}`, () => {
      start();
      observe(request());
      leave();
      expect(verdicts).toEqual([true]);
    });
  }

  itSince(5, 'is true of a cancellable $resource that a task no longer wants', () => {
    start();
    observe($qUtils.try(cancellable, { cancelOn }));
    leave();
    expect(verdicts).toEqual([true]);
  });

  it('is true for the caller that leaves a request of share', () => {
    start(sharing(true));
    observe($qUtils.try(withCanceled, { cancelOn }));
    observe($http.get('/a'));
    leave();
    sent()[0].answer(null, -1);
    expect(verdicts).toEqual([true, false]);
  });

  it('is true beside an interceptor that sets a timeout', () => {
    start(intercepting({ request: (given) => ({ ...given, timeout: 5000 }) }));
    observe($httpOnce('/a', { cancelOn }));
    leave();
    expect(verdicts).toEqual([true]);
  });

  it('is true during a delay on ngMock', () => {
    verdicts = [];
    boot(judging);
    cancelOn = $rootScope.$new();
    $httpDelay.set(100);
    $httpBackend.expectGET('/a').respond('');
    observe($httpOnce('/a', { cancelOn }));
    $httpBackend.flush();
    leave();
    expect(verdicts).toEqual([true]);
  });

  const timeouts = {
    'the timeout of $httpOnce': () => $httpOnce('/a', { timeout: 100 }),
    'a $timeout as that timeout': () => $httpOnce('/a', { timeout: $timeout(angular.noop, 100) }),
    "a live query's timeout": () => $query('/a', { timeout: 100, cancelOn }).promise,
    '$qUtils.timeout': () => $qUtils.timeout(withCanceled, 100),
    '$qUtils.timeout around $httpOnce': () =>
      $qUtils.timeout(({ canceled }) => $httpOnce('/a', { cancelOn: canceled }), 100),
    'the same by its signal': () =>
      $qUtils.timeout(({ signal }) => $httpOnce('/a', { cancelOn: signal }), 100),
    'the same as its timeout': () =>
      $qUtils.timeout(({ canceled }) => $httpOnce('/a', { timeout: canceled }), 100),
    '$qUtils.timeout around a retry': () =>
      $qUtils.timeout(
        ({ canceled }) => $qUtils.retry(withCanceled, { attemptTimeout: 500, cancelOn: canceled }),
        100,
      ),
    attemptTimeout: () => $httpOnce('/a', { retry: { retries: 0, attemptTimeout: 100 } }),
    "the app's own promise": () => $http.get('/a', { timeout: $qUtils.delay(100) }),
  };
  for (const [limit, request] of Object.entries(timeouts)) {
    it(`is false after ${limit}`, () => {
      start();
      observe(request())();
      tick(100);
      leave();
      expect(verdicts).toEqual([false]);
    });
  }

  itSince(5, 'is false of a cancellable $resource that timed out', () => {
    start();
    observe($qUtils.timeout(cancellable, 100))();
    tick(100);
    expect(verdicts).toEqual([false]);
  });

  it('is false of a lost connection, even once its task is unwanted', () => {
    let held;
    start(intercepting({ responseError: (failure) => ((held = failure), $q.defer().promise) }));
    observe($qUtils.try(withCanceled, { cancelOn }));
    sent()[0].answer(null, -1);
    leave();
    expect($qUtils.isAborted(held)).toBe(false);
  });
});

describe('isAborted', () => {
  beforeEach(() => start());

  it('is false of what is no failure of $http', () => {
    const values = [undefined, null, 'abort', {}, { config: null }, new $qUtils.CanceledError()];
    expect(values.filter($qUtils.isAborted)).toEqual([]);
  });

  it('tells a caller of $httpOnce its cancellation from its timeout', () => {
    const callers = [$q.when(), 100].map((timeout) => observe($httpOnce('/a', { timeout })));
    digest();
    tick(100);
    expect(callers.map((read) => $qUtils.isAborted(read().reason))).toEqual([true, false]);
  });
});

describe('with abort: false', () => {
  it('a request that nobody waits for runs to its end, and is cached', () => {
    start();
    const caller = observe($httpOnce('/a', { abort: false, cancelOn }));
    leave();
    expect(caller()).toEqual(CANCELED);
    sent()[0].answer('A');
    expect($httpOnce.peek('/a')).toBe('A');
    expect(verdicts).toEqual([]);
  });

  it('a later caller joins it', () => {
    start();
    $httpOnce('/a', { abort: false, cancelOn });
    leave();
    const later = observe($httpOnce('/a'));
    sent()[0].answer('A');
    expect(later()).toEqual({ value: 'A' });
  });

  it('a later caller does not join one whose last caller timed out', () => {
    start();
    observe($httpOnce('/a', { abort: false, timeout: 100 }))();
    tick(100);
    $httpOnce('/a');
    expect(states()).toEqual(['open', 'open']);
    sent().forEach((request) => request.answer(''));
  });

  for (const abort of [true, false]) {
    it(`the caller that sends decides, by abort: ${abort}`, () => {
      start();
      [abort, !abort].forEach((each) => $httpOnce('/a', { abort: each, cancelOn }));
      leave();
      expect(states()).toEqual([abort ? 'aborted' : 'open']);
      sent()[0].answer('');
    });
  }

  for (const moment of ['an attempt', 'a wait']) {
    it(`no retry follows once the last caller has left during ${moment}`, () => {
      start();
      $httpOnce('/a', { abort: false, retry: 2, cancelOn });
      if (moment === 'an attempt') leave();
      sent()[0].answer('', 503);
      leave();
      tick(10000);
      expect(sent().length).toBe(1);
    });
  }

  it('is not handed to interceptors', () => {
    start();
    $httpOnce('/a', { abort: false });
    digest();
    expect('abort' in $http.pendingRequests[0]).toBe(false);
    sent()[0].answer('');
  });

  it('a live query takes it', () => {
    start();
    $query('/a', { abort: false, cancelOn });
    leave();
    sent()[0].answer('A');
    expect($httpOnce.peek('/a')).toBe('A');
    expect($injector.get('$log').warn.logs).toEqual([]);
  });

  it("as the provider's default, holds for $httpOnce and $query unless a call says otherwise", () => {
    start(withOnceDefaults({ abort: false }));
    $httpOnce('/a', { cancelOn });
    $httpOnce('/b', { abort: true, cancelOn });
    $query('/c', { cancelOn });
    leave();
    expect(states()).toEqual(['open', 'aborted', 'open']);
    sent().forEach((request) => request.answer(''));
  });

  it('must be true or false', () => {
    start();
    expectBadArgument(() => $httpOnce('/a', { abort: 'no' }), 'abort must be true or false');
  });
});
