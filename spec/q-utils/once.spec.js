import {
  $httpBackend,
  $q,
  $qUtils,
  $resource,
  $rootScope,
  boot,
  digest,
  setClockBack,
  tick,
} from '../support/app';
import {
  expectBadArgument,
  expectUnhandled,
  itSince,
  manualTask,
  nested,
  observe,
  outcomeOf,
} from '../support/helpers';

describe('once', () => {
  let fn;
  beforeEach(() => {
    boot();
    fn = jasmine.createSpy().and.callFake(() => fn.calls.count());
  });
  const valuesOf = (load, ...args) => args.map((arg) => outcomeOf(load(arg)).value);

  it('gives the very same promise for the same content', () => {
    const load = $qUtils.once(fn);
    const first = load({ a: 1, b: [{ x: new Date(5), y: 2 }] }, 'z');
    digest();
    expect(
      load({ b: [{ y: 2, x: new Date(5) }], a: 1, c: undefined, $$hashKey: 'object:1' }, 'z'),
    ).toBe(first);
    expect(fn).toHaveBeenCalledTimes(1);
  });

  it('tells apart what JSON would confuse', () => {
    const date = new Date(5);
    const values = [
      undefined,
      null,
      NaN,
      Infinity,
      0,
      '0',
      5,
      5n,
      '',
      false,
      'false',
      date,
      date.toJSON(),
      new Date(NaN),
      [],
      {},
      [undefined],
      [null],
      '__proto__',
      JSON.parse('{"__proto__":1}'),
      ['a', 'b'],
      ['a,b'],
      { toJSON: () => 'custom' },
    ];
    valuesOf($qUtils.once(fn), ...values, ...values);
    expect(fn).toHaveBeenCalledTimes(values.length);
  });

  it('refuses what it cannot compare, unless there is a key', () => {
    const cycle = {};
    cycle.left = cycle.right = cycle;
    const load = $qUtils.once(fn);
    [fail, new Blob(), new Map(), /a/, Symbol(), $q.when(), $rootScope, cycle, nested(101)].forEach(
      (value) => expectBadArgument(() => load(value), /once: cannot compare .*; give a key/),
    );
    expect(valuesOf(load, nested(100))).toEqual([1]);

    const keyed = $qUtils.once(fn, { key: (id) => ({ id }) });
    expect(keyed(1, cycle)).toBe(keyed(1, fail));
    expect(fn.calls.mostRecent().args).toEqual([1, cycle]);
  });

  it('remembers falsy values and forgets failures', () => {
    fn.and.returnValues($q.reject('no'), 0, 'never');
    const load = $qUtils.once(fn);
    expect([1, 2, 3].map(() => outcomeOf(load()))).toEqual([
      { reason: 'no' },
      { value: 0 },
      { value: 0 },
    ]);
  });

  it('invalidates, refreshes and clears', () => {
    const load = $qUtils.once(fn);
    valuesOf(load, 'a', 'b');
    load.invalidate('a');
    expect(valuesOf(load, 'a', 'b')).toEqual([3, 2]);
    expect(load.refresh('b')).toBe(load('b'));
    load.clear();
    expect(valuesOf(load, 'a', 'b')).toEqual([5, 6]);
  });

  it('keeps the outcome of an old call away from a newer entry', () => {
    const task = manualTask();
    const load = $qUtils.once(task);
    const results = [load(), load.refresh(), load.refresh()].map(observe);
    task.runs[2].resolve('new');
    task.runs[1].reject('old');
    task.runs[0].resolve('older');
    expect(results.map((read) => read())).toEqual([
      { value: 'older' },
      { reason: 'old' },
      { value: 'new' },
    ]);
    expect(outcomeOf(load())).toEqual({ value: 'new' });
  });

  it('expires by ttl, also when the clock is set back', () => {
    const load = $qUtils.once(fn, { ttl: 100 });
    const values = [0, 99, 1].flatMap((ms) => (tick(ms), valuesOf(load, 'a')));
    setClockBack(1000);
    expect([...values, ...valuesOf(load, 'a')]).toEqual([1, 1, 2, 3]);
  });

  it('drops the least recently used beyond capacity', () => {
    expect(valuesOf($qUtils.once(fn, { capacity: 2 }), 'a', 'b', 'a', 'c', 'a', 'b')).toEqual([
      1, 2, 1, 3, 1, 4,
    ]);
  });

  it('keeps 1000 results by default', () => {
    const load = $qUtils.once(fn);
    valuesOf(load, ...Array(1001).keys());
    expect(valuesOf(load, 1, 0)).toEqual([2, 1002]);
  });

  it('passes on this, and refuses bad options', () => {
    const owner = { load: $qUtils.once(fn) };
    owner.load();
    expect(fn.calls.first().object).toBe(owner);
    Object.entries({ ttl: -1, key: 'id', capacity: 0 }).forEach(([name, value]) =>
      expectBadArgument(() => $qUtils.once(fn, { [name]: value }), `once: ${name}`),
    );
  });

  it('refreshes with the this of the call that it repeats, or with one that is given', () => {
    const load = $qUtils.once(fn);
    const [ada, bob, eve] = ['ada', 'bob', 'eve'].map((name) => ({ name, load }));
    const { refresh } = load;
    ada.load(1);
    bob.load(2);
    load.refresh(3);
    load.refresh(1);
    refresh(2);
    refresh.call(eve, 1);
    expect(fn.calls.all().map(({ object }) => object.name)).toEqual([
      'ada',
      'bob',
      'bob',
      'ada',
      'bob',
      'eve',
    ]);
  });

  it('leaves this out of the key', () => {
    const load = $qUtils.once(fn);
    expect(load.call({ id: 1 })).toBe(load.call({ id: 2 }));
  });

  it('tells the giver of a callback to use the promise', () => {
    const load = $qUtils.once($resource('/phones/:id').get);
    expectBadArgument(() => load({ id: 1 }, fail), 'so use the promise');
    expectBadArgument(() => load({ id: 1, success: fail }), 'so use the promise');
    for (const other of [new Blob(), { then: fail }, { toJSON: () => new Blob() }]) {
      expectBadArgument(() => load(other), /^(?!.*callback)/);
    }
  });

  it('does not report a $resource failure that its error callback handled', () => {
    $httpBackend.expectGET('/items').respond(500, '');
    const onError = jasmine.createSpy();
    const load = $qUtils.once(() => $resource('/items').query(fail, onError));
    const items = load();
    $httpBackend.flush();
    expectUnhandled(0);
    expect([onError.calls.count(), outcomeOf(items.$promise).reason.status]).toEqual([1, 500]);

    $httpBackend.expectGET('/items').respond(500, '');
    load().$promise.then(fail);
    $httpBackend.flush();
    expectUnhandled(1);
  });

  it('does not report a $resource failure that was handled before it saw the result', () => {
    $httpBackend.expectGET('/items').respond(500, '');
    const items = $resource('/items').query();
    observe(items.$promise);
    $httpBackend.flush();
    $qUtils.once(() => items)();
    expectUnhandled(0);
  });

  it('reports a $resource failure that nobody handles, once', () => {
    $httpBackend.expectGET('/items').respond(500, '');
    const load = $qUtils.once(() => $resource('/items').get());
    expect(load()).toBe(load());
    $httpBackend.flush();
    expectUnhandled(1);
  });

  itSince(5, 'keeps one cancelled caller from aborting a shared $resource', () => {
    $httpBackend.expectGET('/items').respond([1]);
    const load = $qUtils.once(() => $resource('/items', {}, {}, { cancellable: true }).query());
    const cancelOn = $rootScope.$new();
    const items = load();
    $qUtils.try(() => load(), { cancelOn });
    cancelOn.$destroy();
    $httpBackend.flush();
    expect([...items]).toEqual([1]);
  });
});
