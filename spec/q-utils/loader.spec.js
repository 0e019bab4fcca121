import { $q, $qUtils, boot, digest } from '../support/app';
import { expectBadArgument, manualTask, observe, outcomeOf } from '../support/helpers';

describe('loader', () => {
  let user, pricing, shipping, load;
  beforeEach(() => {
    boot();
    [user, pricing, shipping] = [manualTask(), manualTask(), manualTask()];
    load = $qUtils.loader({
      shipping: { needs: ['user'], load: shipping },
      user,
      pricing: { load: pricing },
    });
  });
  const counts = () => (digest(), [user, pricing, shipping].map(({ runs }) => runs.length));
  const answerAll = () =>
    [user, pricing, shipping].forEach(({ runs }) => runs.at(-1).resolve(runs.length));

  it('fetches what is asked for or needed, and gives only what was asked for', () => {
    const result = observe(load.load({ shipping: true, pricing: false }));
    expect(counts()).toEqual([1, 0, 0]);
    user.runs[0].resolve('U');
    shipping.runs[0].resolve('S');
    expect([result(), shipping.runs[0].args]).toEqual([
      { value: { shipping: 'S' } },
      [{ user: 'U' }],
    ]);
    expect(outcomeOf(load([]))).toEqual({ value: {} });
  });

  it('fetches a failed source again, even from inside the catch, and keeps the others', () => {
    const names = ['user', 'pricing', 'shipping'];
    const result = observe(load(names).catch(() => load(names)));
    pricing.runs[0].resolve('P');
    user.runs[0].reject('no');
    answerAll();
    expect([result().value, counts()]).toEqual([{ user: 2, pricing: 'P', shipping: 1 }, [2, 1, 1]]);
  });

  it('invalidates a source with what needs it, or all', () => {
    const loadAll = () => (load(['shipping', 'pricing']), answerAll(), counts());
    loadAll();
    load.invalidate('shipping');
    expect(loadAll()).toEqual([1, 1, 2]);
    load.invalidate('user');
    expect(loadAll()).toEqual([2, 1, 3]);
    load.invalidate();
    expect(loadAll()).toEqual([3, 2, 4]);
  });

  it('unwraps a $resource, and takes any name', () => {
    const odd = $qUtils.loader({
      ['__proto__']: () => 1,
      constructor: {
        needs: ['__proto__'],
        load: (values) => ({ $promise: $q.when(values['__proto__'] + 1) }),
      },
    });
    expect(Object.entries(outcomeOf(odd(['__proto__', 'constructor'])).value)).toEqual([
      ['__proto__', 1],
      ['constructor', 2],
    ]);
  });

  it('names an unknown source, a cycle or a bad source, and starts nothing', () => {
    const needing = (...needs) => ({ needs, load: fail });
    expectBadArgument(() => load(['user', 'toString']), 'unknown source "toString"');
    expectBadArgument(() => load({ user: true, typo: false }), 'unknown source "typo"');
    expectBadArgument(() => load.invalidate('typo'), 'unknown source "typo"');
    expectBadArgument(() => load('user'), 'must be an array or a plain object, got "user"');
    expectBadArgument(() => $qUtils.loader({ a: needing('b') }), 'unknown source "b"');
    expectBadArgument(
      () => $qUtils.loader({ a: needing('b'), b: needing('a') }),
      'cycle a -> b -> a',
    );
    expectBadArgument(
      () => $qUtils.loader({ a: $q.when() }),
      'a must be a function, got a promise',
    );
    expectBadArgument(
      () => $qUtils.loader({ a: { needs: 'b', load: fail } }),
      'a.needs must be an array',
    );
    expect(counts()).toEqual([0, 0, 0]);
  });
});
