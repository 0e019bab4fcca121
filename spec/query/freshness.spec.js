import { $httpOnce, $injector, digest, digests, pendingTimers, tick } from '../support/app';
import {
  answer,
  answered,
  asked,
  bootLive,
  controlVisibility,
  fire,
  live,
  pageListeners,
  pass,
  useLiveApp,
} from '../support/live';
import { config, withDecorator } from '../support/modules';

describe('a live query', () => {
  useLiveApp();

  for (const [event, option] of [
    ['focus', 'refreshOnFocus'],
    ['visibilitychange', 'refreshOnFocus'],
    ['online', 'refreshOnReconnect'],
  ]) {
    it(`asks on ${event} if its answer is old, missing or failed, unless ${option} is off`, () => {
      answered('/old', 1, { ttl: 100 });
      answered('/off', 1, { ttl: 100, [option]: false });
      answered('/fresh', 1);
      answered('/failed', 1).refresh();
      answer('/failed', '', 500);
      live('/missing');
      answer('/missing', '', 500);
      live('/under-way');
      tick(100);
      [1, 2].forEach(() => fire(event));
      expect(asked()).toEqual(['/under-way', '/old', '/failed', '/missing']);
      answer('/under-way', 1);
      expect(asked().length).toBe(3);
    });

    it(`takes ${option} from its provider`, () => {
      bootLive(config('$queryProvider', ({ defaults }) => (defaults[option] = false)));
      answered('/a', 1, { ttl: 0 });
      fire(event);
      expect(asked()).toEqual([]);
    });
  }

  it('costs no digest for a focus with nothing to ask, nor asks when the page is hidden', () => {
    const setHidden = controlVisibility();
    answered('/a', 1);
    tick();
    const before = digests;
    fire('focus');
    tick(5000);
    setHidden(true);
    tick();
    expect([digests - before, asked()]).toEqual([0, []]);
  });

  it('leaves no listener on the page', () => {
    const before = pageListeners();
    const queries = [answered('/a', 1), live('/a')];
    expect(pageListeners()).toBe(before + 3);
    queries.forEach((query) => query.stop());
    expect(pageListeners()).toBe(before);
  });

  it('ends with its app, as angular-mocks ends one after each spec', () => {
    const injector = angular.injector(['ng', 'ngMock', 'qUtils.query'], true);
    const before = pageListeners();
    injector.get('$query')(() => null);
    injector.get('$mutation')(() => injector.get('$q').defer().promise)();
    injector.get('$rootScope').$broadcast('$destroy');
    expect(pageListeners()).toBe(before);
  });

  describe('with an interval', () => {
    it('asks that long after each request ends, well or not, and keeps the page stable', () => {
      const query = live('/a', { interval: 1000 });
      for (const status of [200, 500, 200]) {
        pass(5000);
        answer('/a', status, status);
        expect([pendingTimers(), query.pending]).toEqual([0, false]);
        pass(999);
        expect(asked()).toEqual([]);
        pass(1);
        expect(asked()).toEqual(['/a']);
      }
    });

    it('counts from a stored answer, and anew from one that somebody else gets', () => {
      $httpOnce.put('/a', 1);
      live('/a', { interval: 1000 });
      pass(600);
      $httpOnce.put('/a', 2);
      pass(600);
      expect(asked()).toEqual([]);
      pass(400);
      expect(asked()).toEqual(['/a']);
    });

    it('waits while the page is hidden', () => {
      const setHidden = controlVisibility();
      answered('/a', 1, { interval: 0, refreshOnFocus: false });
      setHidden(true);
      pass(9000);
      expect(asked()).toEqual([]);
      setHidden(false);
      expect(asked()).toEqual(['/a']);
    });

    it('passes over a callback that comes after it has stopped, as in a hybrid app', () => {
      const late = [];
      bootLive(
        withDecorator('$interval', (real) =>
          angular.extend((fn, ...rest) => real(() => late.push(fn), ...rest), real),
        ),
      );
      const query = answered('/a', 1, { interval: 1000 });
      pass(1000);
      query.stop();
      late[0]();
      expect(asked()).toEqual([]);
    });

    it('ends with the query', () => {
      const cancel = spyOn($injector.get('$interval'), 'cancel').and.callThrough();
      answered('/a', 1, { interval: 1000 }).stop();
      pass(1000);
      digest();
      expect([cancel.calls.count(), asked()]).toEqual([1, []]);
    });
  });
});
