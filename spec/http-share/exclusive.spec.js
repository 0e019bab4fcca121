import { $http, $httpOnce, $q, boot, digest, logged, tick } from '../support/app';
import { expectBadArgument, observe } from '../support/helpers';
import {
  bootSharing,
  createSpinner,
  get,
  isSent,
  respond,
  respondToAll,
  sent,
  sharing,
} from '../support/share';

const RULE = { path: '/orders', method: 'POST', exclusive: true };

function order(body = { item: 1 }, options = undefined) {
  const outcome = observe($http.post('/orders', body, options));
  digest();
  return outcome;
}

function expectSent(count) {
  expect(sent().filter(({ url }) => url === '/orders').length).toBe(count);
  respondToAll();
}

describe('share with exclusive', () => {
  it('sends a double click once, and gives each caller a copy of the outcome', () => {
    const spinner = createSpinner();
    bootSharing(RULE, spinner.module);
    const clicks = [order(), (tick(60000), order())];
    sent()[0].answer({ id: 7 }, 201, 'Location: /orders/7');
    const [first, second] = clicks.map((outcome) => outcome().value);
    expect([second.status, second.data, second.headers('Location')]).toEqual([
      201,
      { id: 7 },
      '/orders/7',
    ]);
    expect(second.data).not.toBe(first.data);
    expect([spinner.urls.length, spinner.count]).toEqual([2, 0]);
    expectSent(1);
  });

  it('shares a failure too', () => {
    bootSharing(RULE);
    const clicks = [order(), order()];
    respond('', { status: 422 });
    expect(clicks.map((outcome) => outcome().reason.status)).toEqual([422, 422]);
  });

  it('sends the same write again once the first has ended', () => {
    bootSharing(RULE);
    $http.post('/orders', { item: 1 }).then(() => $http.post('/orders', { item: 1 }));
    respond('');
    expectSent(2);
  });

  const between = {
    'another body': () => order({ item: 2 }),
    'a write to another URL': () => $http.delete('/cart'),
    'clear()': () => $httpOnce.clear(),
    'a new user': () => $httpOnce.varyBy(() => 'bob'),
  };
  for (const [name, act] of Object.entries(between)) {
    it(`sends the same write again after ${name}`, () => {
      bootSharing(RULE);
      order();
      act();
      digest();
      order();
      expectSent(name === 'another body' ? 3 : 2);
    });
  }

  it('is not disturbed by a read, or by a POST that only reads', () => {
    bootSharing([RULE, { path: '/analytics', method: 'POST', read: true, skip: true }]);
    order();
    get('/a');
    $http.post('/analytics', {});
    digest();
    order();
    expectSent(1);
  });

  it('aborts only when no caller is left', () => {
    bootSharing(RULE);
    const cancel = $q.defer();
    const first = order({}, { timeout: 10 });
    order({}, { timeout: cancel.promise });
    tick(10);
    expect([first().reason.status, sent()[0].state]).toEqual([-1, 'open']);
    cancel.resolve();
    expect(sent()[0].state).toBe('aborted');
    order({});
    expectSent(2);
  });

  it('always sends FormData, and what has skip', () => {
    bootSharing(RULE);
    const form = new FormData();
    [1, 2].forEach(() => order(form, { transformRequest: angular.identity }));
    $httpOnce.share({ ...RULE, skip: true });
    [1, 2].forEach(() => order());
    expectSent(4);
  });

  it('can ignore a trace id', () => {
    bootSharing({ ...RULE, ignoreHeaders: ['X-Trace'] });
    ['1', '2'].forEach((id) => order({}, { headers: { 'X-Trace': id } }));
    expectSent(1);
  });

  it('still counts as a write', () => {
    bootSharing([RULE, { ttl: 1000 }]);
    isSent('/a');
    order();
    respond('');
    expect(isSent('/a')).toBe(true);
  });

  it('applies to a GET that writes', () => {
    bootSharing({ path: '/orders', read: false, exclusive: true });
    [1, 2].forEach(() => get('/orders')());
    expectSent(1);
  });

  it('joins no write that the backend has thrown at', () => {
    boot(sharing(RULE));
    expect([1, 2].map(() => order()().reason.message)).toEqual(
      Array(2).fill(jasmine.stringContaining('Unexpected request')),
    );
    logged.length = 0;
  });

  for (const rule of [
    { exclusive: true },
    { ...RULE, read: true },
    { ...RULE, method: ['GET', 'POST'] },
  ]) {
    it(`is refused on the read ${JSON.stringify(rule)}`, () => {
      bootSharing(false);
      expectBadArgument(() => $httpOnce.share(rule), 'exclusive is for writes');
    });
  }

  const forReads = {
    ttl: 1,
    keepOnWrite: true,
    retry: 1,
    inOrder: true,
    latest: true,
    concurrency: 1,
    batch: {},
  };
  for (const [field, value] of Object.entries(forReads)) {
    it(`is refused with ${field}`, () => {
      bootSharing(false);
      expectBadArgument(
        () => $httpOnce.share({ ...RULE, [field]: value }),
        `${field} is for reads`,
      );
    });
  }
});
