import { $http, $q, $rootScope, digest, pendingTimers, tick } from '../support/app';
import { bootSharing, isSent, respond, respondToAll, sent } from '../support/share';

describe('share with inOrder', () => {
  let seen;
  beforeEach(() => {
    seen = [];
    bootSharing([
      { url: '/search', inOrder: true, ttl: 60000 },
      { url: '/other', inOrder: true },
    ]);
  });

  function search(q, options, path = '/search') {
    $http.get(`${path}?q=${q}`, options).then(
      () => seen.push(q),
      ({ status }) => seen.push(`${q} ${status}`),
    );
    digest();
  }

  it('sends at once, and delivers in the order of the requests', () => {
    ['a', 'b', 'c'].forEach((q) => search(q));
    expect(sent().length).toBe(3);
    [2, 1].forEach((index) => respond('', { index }));
    expect(seen).toEqual([]);
    respond('', { index: 0 });
    expect(seen).toEqual(['a', 'b', 'c']);
    expect(pendingTimers()).toBe(0);
  });

  it('keeps a failure in its place', () => {
    ['a', 'b'].forEach((q) => search(q));
    respond('', { index: 1, status: 500 });
    respond('', { index: 0 });
    expect(seen).toEqual(['a', 'b 500']);
  });

  it('keeps a hit in its place', () => {
    isSent('/search?q=b');
    ['a', 'b'].forEach((q) => search(q));
    respond('');
    expect(seen).toEqual(['a', 'b']);
  });

  it('keeps a caller who joins in its own place', () => {
    ['a', 'b', 'a'].forEach((q) => search(q));
    [0, 1].forEach((index) => respond('', { index }));
    expect(seen).toEqual(['a', 'b', 'a']);
  });

  it("goes on when one caller's digest throws", () => {
    ['a', 'b'].forEach((q) => search(q));
    respond('');
    const [first] = sent();
    const { $apply } = $rootScope;
    $rootScope.$apply = () => {
      $rootScope.$apply = $apply;
      throw new Error('infdig');
    };
    expect(() => first.answer('')).toThrowError('infdig');
    expect(seen).toEqual(['a', 'b']);
  });

  for (const [when, rule] of Object.entries({
    'by default': {},
    'for a rule with skip': { inOrder: true, skip: true },
  })) {
    it(`is off ${when}`, () => {
      bootSharing(rule);
      ['a', 'b'].forEach((q) => search(q));
      respond('');
      expect(seen).toEqual(['b']);
      respondToAll();
    });
  }

  it('orders each rule by itself', () => {
    search('a');
    search('b', {}, '/other');
    respond('');
    expect(seen).toEqual(['b']);
    respondToAll();
  });

  it('lets an outcome go ahead after five seconds, and fails no request', () => {
    ['a', 'b'].forEach((q) => search(q));
    tick(1000);
    respond('');
    tick(4999);
    expect(seen).toEqual([]);
    tick(1);
    expect(seen).toEqual(['b']);
    respond('', { index: 0 });
    expect(seen).toEqual(['b', 'a']);
  });

  it('then delivers first those that wait in front of it', () => {
    ['a', 'b', 'c'].forEach((q) => search(q));
    respond('', { index: 2 });
    tick(3000);
    respond('', { index: 1 });
    tick(2000);
    expect(seen).toEqual(['b', 'c']);
    respondToAll();
  });

  it('then makes no later outcome wait for the request that hung', () => {
    ['a', 'b'].forEach((q) => search(q));
    respond('');
    tick(5000);
    search('c');
    respond('');
    expect(seen).toEqual(['b', 'c']);
    respondToAll();
  });

  it("delivers an outcome that waits when its caller's timeout is up", () => {
    search('a');
    search('b');
    search('c', { timeout: 100 });
    search('d');
    [1, 2, 3].forEach((index) => respond('', { index }));
    tick(100);
    expect(seen).toEqual(['b', 'c']);
    respond('', { index: 0 });
    expect(seen).toEqual(['b', 'c', 'a', 'd']);
  });

  it('delivers a timeout at once, and keeps the others in order', () => {
    search('a');
    search('b');
    search('c', { timeout: 100 });
    respond('', { index: 1 });
    tick(100);
    respond('', { index: 0 });
    expect(seen).toEqual(['c -1', 'a', 'b']);
  });

  it('goes on when the request in front is cancelled', () => {
    const cancel = $q.defer();
    search('a', { timeout: cancel.promise });
    search('b');
    respond('');
    cancel.resolve();
    digest();
    expect(seen).toEqual(['a -1', 'b']);
  });
});
