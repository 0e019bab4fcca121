import { $q, $qUtils, boot } from '../support/app';
import { expectBadArgument, observe, outcomeOf, PENDING } from '../support/helpers';

describe('combining', () => {
  beforeEach(() => boot());

  it('all keeps shape and order, whatever the keys are called', () => {
    const slow = $q.defer();
    const input = [slow.promise, 2, { $promise: $q.when(3) }];
    const list = observe($qUtils.all(input));
    expect(list()).toBe(PENDING);
    slow.resolve(1);
    expect(list()).toEqual({ value: [1, 2, 3] });
    expect(input[0]).toBe(slow.promise);

    const odd = '{"length":0,"__proto__":{"a":1},"constructor":2}';
    expect(JSON.stringify(outcomeOf($qUtils.all(JSON.parse(odd))).value)).toBe(odd);
  });

  it('all rejects with the first failure, and aborts no $resource', () => {
    const resource = { $promise: $q.defer().promise, $cancelRequest: fail };
    expect(outcomeOf($qUtils.all([resource, $q.reject('a'), $q.reject('b')]))).toEqual({
      reason: 'a',
    });
  });

  it('allSettled gives every outcome', () => {
    expect(outcomeOf($qUtils.allSettled({ a: 1, b: $q.reject('no') })).value).toEqual({
      a: { status: 'fulfilled', value: 1 },
      b: { status: 'rejected', reason: 'no' },
    });
  });

  it('any gives the first value, or all the failures in input order', () => {
    expect(outcomeOf($qUtils.any([$q.reject(1), $q.defer().promise, 3]))).toEqual({ value: 3 });
    const { reason } = outcomeOf(
      $qUtils.any({ a: $q.when().then(() => $q.reject('a')), b: $q.reject('b') }),
    );
    expect([reason instanceof Error, reason.name, reason.errors]).toEqual([
      true,
      'AggregateError',
      ['a', 'b'],
    ]);
  });

  it('race gives the first outcome', () => {
    const never = $q.defer().promise;
    expect(outcomeOf($qUtils.race({ never, b: 2 }))).toEqual({ value: 2 });
    expect(outcomeOf($qUtils.race([never, $q.reject('no'), 3]))).toEqual({ reason: 'no' });
  });

  it('an empty collection gives an empty result, but any and race reject', () => {
    for (const empty of [[], {}]) {
      for (const name of ['all', 'allSettled', 'parallel'])
        expect(outcomeOf($qUtils[name](empty))).toEqual({ value: empty });
      for (const name of ['any', 'race'])
        expect(outcomeOf($qUtils[name](empty)).reason.errors).toEqual([]);
    }
  });

  it('refuses what is no collection', () => {
    for (const name of ['all', 'any', 'race', 'allSettled', 'parallel']) {
      expectBadArgument(
        () => $qUtils[name](new Map()),
        `${name}: collection must be an array or a plain object, got Map`,
      );
    }
  });
});
