import { $http, $httpOnce, digest, tick } from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import { CANCELED, expectBadArgument, observe, outcomeOf } from '../support/helpers';
import { intercepting } from '../support/modules';

describe('varyBy', () => {
  let sent, user;
  beforeEach(() => {
    user = { id: 1 };
    sent = bootWithManualBackend(
      intercepting({ request: (given) => ({ ...given, headers: { token: user.id } }) }),
    );
  });
  const answerAll = () =>
    sent().forEach((request) => request.answer(`of ${request.headers.token}`));

  for (const options of [undefined, { params: { q: 1 } }, { key: 'me' }]) {
    it(`keeps users apart by content, with ${JSON.stringify(options)}`, () => {
      $httpOnce.varyBy(() => user);
      const values = [1, 2, 1, 2].map((id) => {
        user = { id };
        const result = observe($httpOnce('/me', options));
        answerAll();
        return result().value;
      });
      expect([values, sent().length]).toEqual([['of 1', 'of 2', 'of 1', 'of 2'], 2]);
    });

    it(`stores no answer that was in flight when the user changed, with ${JSON.stringify(options)}`, () => {
      $httpOnce.varyBy(() => user);
      const result = observe($httpOnce('/me', options));
      digest();
      user.id = 2;
      answerAll();
      expect([result(), $httpOnce.stats().size]).toEqual([{ value: 'of 1' }, 0]);
    });

    it(`nor when a default header changed, with ${JSON.stringify(options)}`, () => {
      $httpOnce('/me', options);
      digest();
      $http.defaults.headers.common.Authorization = 'other';
      answerAll();
      expect($httpOnce.stats().size).toBe(0);
    });
  }

  it('stores no answer that went out as another user, though the first is back', () => {
    $httpOnce.varyBy(() => user.id);
    $httpOnce('/me');
    user.id = 2;
    digest();
    user.id = 1;
    answerAll();
    expect($httpOnce.stats().size).toBe(0);
  });

  it('stores no answer when its function has begun to throw', () => {
    $httpOnce.varyBy(() => user.id);
    const result = observe($httpOnce('/me'));
    digest();
    user = null;
    answerAll();
    expect([result(), $httpOnce.stats().size]).toEqual([{ value: 'of 1' }, 0]);
  });

  it('cancels a retry that would go out as another user', () => {
    $httpOnce.varyBy(() => user.id);
    const result = observe($httpOnce('/me', { retry: 3 }));
    sent()[0].answer('', 503);
    user.id = 2;
    tick(1000);
    expect([result(), sent().length]).toEqual([CANCELED, 1]);
  });

  it('adds a function with each call, and gives one that removes it', () => {
    let tenant = 'a';
    const who = () => tenant;
    $httpOnce.varyBy(() => user.id);
    $httpOnce.put('/me', 'before');
    const removers = [who, who].map($httpOnce.varyBy);
    $httpOnce.put('/me', 'of a');
    tenant = 'b';
    expect($httpOnce.peek('/me')).toBeUndefined();
    [0, 0].forEach((index) => removers[index]());
    expect($httpOnce.peek('/me')).toBeUndefined();
    removers[1]();
    expect(outcomeOf($httpOnce('/me'))).toEqual({ value: 'before' });
  });

  it('is passed over by an invalidation, which drops the answers of all users', () => {
    $httpOnce.varyBy(() => user.id);
    [1, 2].forEach((id) => ((user.id = id), $httpOnce.put('/me', id)));
    $httpOnce.invalidate('/me');
    expect($httpOnce.stats().size).toBe(0);
  });

  it('lets a key stand for a header function that never gives the same twice', () => {
    $http.defaults.headers.common['X-Sent-At'] = () => Date.now();
    $httpOnce('/me', { key: 'me' });
    digest();
    tick(5);
    answerAll();
    expect($httpOnce.stats().size).toBe(1);
  });

  it('refuses what is no function, and a value that cannot be compared', () => {
    expectBadArgument(() => $httpOnce.varyBy('user'), 'varyBy must be a function');
    $httpOnce.varyBy(() => new Map());
    expectBadArgument(() => $httpOnce('/me'), '$httpOnce.varyBy: cannot compare Map; return an id');
  });
});
