import { $httpBackend, $httpOnce, $q, boot, digest, logged, tick } from '../support/app';
import { PENDING, throwing, xhrStatus } from '../support/helpers';
import { intercepting, withOnceDefaults } from '../support/modules';
import { bootSharing, get, isSent, respond, sent, sharing } from '../support/share';

describe('share with retry', () => {
  const down = (body = '') => respond(body, { status: 503 });

  it('shows interceptors only the last outcome', () => {
    const seen = [];
    const response = (given) => (seen.push(given.status), given);
    const responseError = (failure) => $q.reject(response(failure));
    bootSharing({ retry: 2 }, intercepting({ response, responseError }));
    get('/a');
    get('/a');
    for (const wait of [1000, 2000]) {
      down();
      tick(wait);
    }
    respond('A');
    expect(seen).toEqual([200, 200]);
    expect(sent().length).toBe(3);
  });

  it('starts its wait with no further digest from the app', () => {
    bootSharing({ retry: 1 });
    get('/a');
    const requests = sent();
    requests[0].answer('', 503);
    tick(1000);
    expect(requests.length).toBe(2);
    respond('A');
  });

  it('ends with the last failure', () => {
    bootSharing({ retry: 1 });
    const caller = get('/a');
    down('first');
    tick(1000);
    down('second');
    expect(caller().reason.data).toBe('second');
  });

  it('caches what a retry got', () => {
    bootSharing({ retry: 1, ttl: 5000 });
    get('/a');
    down();
    tick(1000);
    respond('A');
    expect(isSent('/a')).toBe(false);
  });

  it('gives up on a 404', () => {
    bootSharing({ retry: 2 });
    const caller = get('/a');
    respond('', { status: 404 });
    expect(caller().reason.status).toBe(404);
  });

  it('obeys Retry-After', () => {
    bootSharing({ retry: 1 });
    get('/a');
    respond('', { status: 429, headers: 'Retry-After: 20' });
    tick(19999);
    expect(sent().length).toBe(1);
    tick(1);
    expect(sent().length).toBe(2);
    respond('A');
  });

  it("shows a policy's functions the parsed failure", () => {
    const shouldRetry = jasmine.createSpy();
    bootSharing({ retry: { shouldRetry } });
    get('/a');
    respond({ code: 'busy' }, { status: 409, headers: 'X-A: 1\nx-a: 2' });
    const [failure, attempt] = shouldRetry.calls.argsFor(0);
    expect(failure.data).toEqual({ code: 'busy' });
    expect(failure.headers('X-A')).toBe('1, 2');
    expect(failure.config.url).toBe('/a');
    expect(attempt).toBe(1);
  });

  it("reports a throw in the policy, and ends with the server's failure", () => {
    const error = new Error('bad policy');
    bootSharing({ retry: { shouldRetry: throwing(error) } });
    const caller = get('/a');
    down();
    expect(caller().reason.status).toBe(503);
    expect(logged.splice(0)).toEqual([error]);
  });

  it('ends as a timeout when the last attempt takes too long', () => {
    bootSharing({ retry: { retries: 1, attemptTimeout: 100 } });
    const caller = get('/a');
    down();
    tick(1000);
    tick(100);
    expect(caller().reason.status).toBe(-1);
    expect(caller().reason.xhrStatus).toBe(xhrStatus('timeout'));
    expect(sent()[1].state).toBe('aborted');
  });

  it("makes no attempt after its last caller's timeout", () => {
    bootSharing({ retry: 2 });
    const caller = get('/a', { timeout: 500 });
    down();
    tick(500);
    expect(caller().reason.status).toBe(-1);
    tick(10000);
    expect(sent().length).toBe(1);
  });

  it('is off by default, whatever the default of $httpOnce', () => {
    bootSharing(true, withOnceDefaults({ retry: 2 }));
    const caller = get('/a');
    down();
    expect(caller().reason.status).toBe(503);
  });

  it('does not apply to a rule with skip', () => {
    bootSharing({ retry: 2, skip: true });
    const caller = get('/a');
    down();
    expect(caller().reason.status).toBe(503);
  });

  it('reports a retry that a mock does not expect', () => {
    boot(sharing({ retry: 2 }));
    $httpBackend.expectGET('/a').respond(503, '');
    const caller = get('/a');
    $httpBackend.flush();
    tick(1000);
    expect(caller().reason.status).toBe(503);
    expect(String(logged.splice(0))).toContain('Unexpected request: GET /a');
  });

  const session = {};
  const changes = {
    'clear()': () => $httpOnce.clear(),
    'a new user': () => (session.user = 'bob'),
  };
  for (const [name, change] of Object.entries(changes)) {
    describe(`after ${name}`, () => {
      let caller;
      beforeEach(() => {
        session.user = 'ann';
        bootSharing({ retry: 2 });
        $httpOnce.varyBy(() => session.user);
        caller = get('/a');
        digest();
      });

      it('during an attempt, ends with its failure', () => {
        change();
        down();
        expect(caller().reason.status).toBe(503);
      });

      it('during a wait, makes no further attempt', () => {
        down('last');
        expect(caller()).toBe(PENDING);
        change();
        tick(1000);
        expect(caller().reason.data).toBe('last');
        expect(sent().length).toBe(1);
      });
    });
  }
});
