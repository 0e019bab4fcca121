import { $http, $httpBackend, $httpDelay, $q, $qUtils, boot, digest, tick } from '../support/app';
import { expectUnhandled, observe, xhrStatus } from '../support/helpers';

describe('a rejected promise that is passed on later', () => {
  beforeEach(() => boot());
  const USES = {
    'the value of delay': (value) => $qUtils.delay(10, { value }),
    'the initial value of waterfall': (initial) =>
      $qUtils.waterfall([(value) => value], { initial }),
  };

  for (const [use, call] of Object.entries(USES)) {
    it(`as ${use} is not reported if the caller handles it`, () => {
      const outcome = observe(call($q.reject('no')));
      digest();
      tick(10);
      expect(outcome()).toEqual({ reason: 'no' });
      expectUnhandled(0);
    });

    it(`as ${use} is reported once if nobody does`, () => {
      call($q.reject('no'));
      digest();
      tick(10);
      expectUnhandled(1);
    });
  }
});

describe('a timeout that is given as text', () => {
  it('ends a delayed request as a timeout', () => {
    boot();
    $httpDelay.set(500);
    $httpBackend.expectGET('/a').respond('A');
    const outcome = observe($http.get('/a', { timeout: '100' }));
    $httpBackend.flush();
    tick(100);
    expect(outcome().reason.status).toBe(-1);
    expect(outcome().reason.xhrStatus).toBe(xhrStatus('timeout'));
  });
});
