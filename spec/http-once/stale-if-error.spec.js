import { $httpOnce, $q, tick } from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import { expectBadArgument, observe } from '../support/helpers';
import { intercepting, withOnceDefaults } from '../support/modules';

describe('staleIfError', () => {
  let sent;
  function start(...modules) {
    sent = bootWithManualBackend(...modules);
    $httpOnce.put('/a', { text: 'old' });
    tick(100);
  }
  beforeEach(() => start());

  function after(status, options, meanwhile) {
    const result = observe(
      $httpOnce('/a', { ttl: 50, staleIfError: 1000, select: 'text', ...options }),
    );
    meanwhile?.();
    sent().at(-1).answer({ text: 'new' }, status);
    return result().value ?? result().reason.status;
  }

  it('serves after a network error or a 5xx, and after nothing else', () => {
    expect([-1, 0, 500, 599, 400, 401, 429, 304, 200].map((status) => after(status))).toEqual([
      'old',
      'old',
      'old',
      'old',
      400,
      401,
      429,
      304,
      'new',
    ]);
  });

  it('serves the answer that force was to replace, while no other caller sees it', () => {
    expect([
      after(503, { ttl: Infinity, force: true }),
      $httpOnce.peek('/a'),
      $httpOnce.stats().size,
    ]).toEqual(['old', undefined, 0]);
  });

  it('serves through a long outage, up to its age', () => {
    expect([0, 900, 1].map((ms) => (tick(ms), after(503)))).toEqual(['old', 'old', 503]);
  });

  it('is for each caller, one that joins too', () => {
    const results = [undefined, 99, 100, undefined].map((staleIfError) =>
      observe($httpOnce('/a', { ttl: 0, staleIfError })),
    );
    sent()[0].answer('', 500);
    expect(results.map((read) => read().value?.text ?? read().reason.status)).toEqual([
      500,
      500,
      'old',
      500,
    ]);
  });

  for (const status of [403, 404, 410]) {
    it(`never serves an answer that a ${status} has followed`, () => {
      expect([after(status), after(503)]).toEqual([status, 503]);
    });
  }

  it('never serves an answer that was invalidated or cleared, before the failure or after one', () => {
    for (const drop of [() => $httpOnce.invalidate('/a'), () => $httpOnce.clear()]) {
      start();
      expect(after(503, {}, drop)).toBe(503);
      start();
      after(503);
      drop();
      expect(after(503)).toBe(503);
    }
  });

  it('goes by what the server said, whatever an interceptor makes of it', () => {
    start(intercepting({ responseError: () => $q.reject({ status: 'reshaped' }) }));
    expect([503, 404, 503].map((status) => after(status))).toEqual(['old', 'reshaped', 'reshaped']);
  });

  it('takes an attempt that timed out for a network error', () => {
    const retry = { retries: 0, attemptTimeout: 10 };
    const result = observe($httpOnce('/a', { ttl: 0, staleIfError: 5000, retry }));
    sent();
    tick(10);
    expect([result(), sent()[0].state]).toEqual([{ value: { text: 'old' } }, 'aborted']);
  });

  it('waits for the retries', () => {
    const result = observe($httpOnce('/a', { ttl: 0, staleIfError: 5000, retry: 1 }));
    sent()[0].answer('', 503);
    tick(1000);
    sent()[1].answer('new');
    expect(result()).toEqual({ value: 'new' });
  });

  it('has a default on the provider, as retry has, which a caller can override', () => {
    start(withOnceDefaults({ ttl: 0, staleIfError: 5000, retry: 1 }));
    const promise = $httpOnce('/a');
    expect($httpOnce('/a')).toBe(promise);
    const result = observe(promise);
    sent()[0].answer('', 503);
    tick(1000);
    sent()[1].answer('', 503);
    expect([result(), after(503, { staleIfError: 0, retry: 0 })]).toEqual([
      { value: { text: 'old' } },
      503,
    ]);
  });

  it('is checked, on the provider too', () => {
    expectBadArgument(() => $httpOnce('/a', { staleIfError: true }), 'staleIfError must be');
    for (const [defaults, text] of [
      [{ staleIfError: -1 }, 'staleIfError must be'],
      [{ retry: -1 }, 'retries must be'],
    ]) {
      expectBadArgument(
        () => angular.injector(['ng', 'qUtils', withOnceDefaults(defaults)]).get('$httpOnce'),
        text,
      );
    }
  });
});
