import { $httpBackend, $httpOnce, boot, digest, logged, tick } from '../support/app';
import { expectBadArgument, PENDING } from '../support/helpers';
import { withDecorator } from '../support/modules';
import {
  bootSharing,
  get,
  isSent,
  respond,
  respondToAll,
  sentUrls,
  sharing,
} from '../support/share';

const getAll = (...urls) => urls.map((url) => get(url));

describe('share with concurrency', () => {
  it('keeps so many at the backend, and sends the rest in call order', () => {
    bootSharing({ concurrency: 2 });
    getAll('/1', '/2', '/3', '/4');
    expect(sentUrls()).toEqual(['/1', '/2']);
    respond('', { status: 500 });
    get('/5');
    expect(sentUrls()).toEqual(['/1', '/2', '/3']);
    [2, 3].forEach((index) => respond('', { index }));
    expect(sentUrls()).toEqual(['/1', '/2', '/3', '/4', '/5']);
    respondToAll();
  });

  it('counts each rule by itself', () => {
    bootSharing([{ path: '/a/*', concurrency: 1 }, { concurrency: 1 }]);
    getAll('/a/1', '/a/2', '/b/1');
    expect(sentUrls()).toEqual(['/a/1', '/b/1']);
    [1, 2].forEach(respondToAll);
  });

  it('gives no place to a hit or a joined call', () => {
    bootSharing({ concurrency: 2, ttl: 1000 });
    isSent('/cached');
    const [, , , hit] = getAll('/1', '/1', '/2', '/cached');
    expect([sentUrls(), hit().value.status]).toEqual([['/cached', '/1', '/2'], 200]);
    respondToAll();
  });

  it('runs the timeout of a caller who waits, and never sends its request', () => {
    bootSharing({ concurrency: 1 });
    const [, hasty] = [get('/1'), get('/2', { timeout: 10 }), get('/3')];
    digest();
    tick(10);
    expect(hasty().reason.status).toBe(-1);
    respond('');
    expect(sentUrls()).toEqual(['/1', '/3']);
    respond('');
  });

  it('frees the place of an aborted request', () => {
    bootSharing({ concurrency: 1 });
    get('/1', { timeout: 10 });
    get('/2')();
    tick(10);
    expect(sentUrls()).toEqual(['/1', '/2']);
    respond('');
  });

  it('holds no place between two attempts', () => {
    bootSharing({ concurrency: 1, retry: { retries: 1, minTimeout: 10 } });
    getAll('/1', '/2');
    respond('', { status: 503 });
    tick(10);
    expect(sentUrls()).toEqual(['/1', '/2']);
    respond('');
    expect(sentUrls()).toEqual(['/1', '/2', '/1']);
    respond('');
  });

  it('starts attemptTimeout when the attempt is sent', () => {
    bootSharing({ concurrency: 1, retry: { retries: 0, attemptTimeout: 100 } });
    const [, second] = getAll('/1', '/2');
    digest();
    tick(90);
    respond('');
    tick(90);
    expect(second()).toBe(PENDING);
    tick(10);
    expect(second().reason.status).toBe(-1);
  });

  it('serves 10,000 waiting requests from a backend that responds within the call', () => {
    const respondingAtOnce = (backend) =>
      Object.assign((...args) => (args[1] === '/0' ? backend(...args) : args[3](200, '')), backend);
    bootSharing({ concurrency: 1 }, withDecorator('$httpBackend', respondingAtOnce));
    const outcomes = Array.from({ length: 10000 }, (_, index) => get(`/${index}`));
    respond('');
    expect(outcomes.at(-1)().value.status).toBe(200);
  });

  it('reports a throw of the backend at a request that waited, and goes on', () => {
    boot(sharing({ concurrency: 1 }));
    ['/1', '/3'].forEach((url) => $httpBackend.whenGET(url).respond('body'));
    const [, unexpected, last] = getAll('/1', '/2', '/3');
    $httpBackend.flush();
    expect([unexpected().reason.status, last().value.data]).toEqual([-1, 'body']);
    expect(String(logged.splice(0))).toContain('Unexpected request: GET /2');
  });

  it('must be a positive integer', () => {
    bootSharing(false);
    expectBadArgument(() => $httpOnce.share({ concurrency: 0 }), 'concurrency must be');
  });
});
