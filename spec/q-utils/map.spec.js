import { $q, $qUtils, boot } from '../support/app';
import {
  expectBadArgument,
  manualTask,
  observe,
  outcomeOf,
  PENDING,
  throwing,
} from '../support/helpers';

describe('running many tasks', () => {
  let task;
  beforeEach(() => {
    boot();
    task = manualTask();
  });
  const started = () => task.runs.map(({ args }) => args.slice(0, -1));

  describe('map', () => {
    it('starts in order within the limit, reports progress, and keeps the order', () => {
      const result = observe($qUtils.map({ a: 1, b: 0, c: 3 }, task, { concurrency: 2 }));
      expect(started()).toEqual([
        [1, 'a'],
        [0, 'b'],
      ]);
      task.runs[1].resolve('B');
      task.runs[2].resolve('C');
      task.runs[0].resolve('A');
      expect(Object.entries(result().value)).toEqual([
        ['a', 'A'],
        ['b', 'B'],
        ['c', 'C'],
      ]);
      expect(result.progress).toEqual([
        { done: 1, total: 3, key: 'b', value: 'B' },
        { done: 2, total: 3, key: 'c', value: 'C' },
        { done: 3, total: 3, key: 'a', value: 'A' },
      ]);
    });

    it('works on the items as they were at the call, holes included', () => {
      const items = Object.assign([], { 0: 'a', 2: 'c' });
      const result = observe(
        $qUtils.map(items, (item, index) => `${index}${item}`, { concurrency: 1 }),
      );
      items.length = 0;
      expect([result().value, result.progress.length]).toEqual([['0a', '1undefined', '2c'], 3]);
    });

    it('stops at the first failure and tells the others', () => {
      const result = observe($qUtils.map([1, 2, 3], task, { concurrency: 2 }));
      task.runs[1].reject('no');
      expect([result(), task.runs.map((run) => run.told)]).toEqual([
        { reason: 'no' },
        [true, false],
      ]);
      task.runs[0].reject('late');
    });

    it('starts nothing after a task that throws', () => {
      const thrower = jasmine.createSpy().and.callFake(throwing('no'));
      expect([outcomeOf($qUtils.map([1, 2], thrower)), thrower.calls.count()]).toEqual([
        { reason: 'no' },
        1,
      ]);
    });

    it('without stopOnError runs all, then gives the failures in input order', () => {
      const result = observe($qUtils.map([1, 2, 3], task, { stopOnError: false }));
      task.runs[2].reject('last');
      task.runs[0].reject(undefined);
      expect(result()).toBe(PENDING);
      task.runs[1].resolve('ok');
      expect([result().reason.name, result().reason.errors]).toEqual([
        'AggregateError',
        [undefined, 'last'],
      ]);
      expect(result.progress).toEqual([{ done: 3, total: 3, key: 1, value: 'ok' }]);
    });

    it('refuses bad options before anything starts', () => {
      expect(() => $qUtils.map([1], task, { concurrency: 0 })).toThrowError(
        TypeError,
        '[$qUtils:badarg] map: concurrency must be a positive integer or Infinity, got 0',
      );
      [1.5, NaN, '2', null].forEach((concurrency) =>
        expectBadArgument(() => $qUtils.map([1], task, { concurrency }), 'concurrency'),
      );
      expectBadArgument(
        () => $qUtils.map([1], task, { stopOnError: 'no' }),
        'stopOnError must be true or false',
      );
      expectBadArgument(() => $qUtils.map([1]), 'task must be a function, got undefined');
      expect(task.runs).toEqual([]);
    });
  });

  it('parallel passes over falsy entries, in its progress too', () => {
    const result = observe($qUtils.parallel({ a: false, b: task, c: null }));
    task.runs[0].resolve(1);
    expect([result().value, started()]).toEqual([{ a: undefined, b: 1, c: undefined }, [[]]]);
    expect(result.progress).toEqual([{ done: 1, total: 1, key: 'b', value: 1 }]);
  });

  it('parallel takes the options of map', () => {
    const result = observe($qUtils.parallel([task, task], { concurrency: 1, stopOnError: false }));
    expect(task.runs.length).toBe(1);
    task.runs[0].reject('a');
    task.runs[1].reject('b');
    expect(result().reason.errors).toEqual(['a', 'b']);
  });

  it('sequence and waterfall hand each result on, over steps left out', () => {
    const steps = [(n) => n + 1, false, (n) => $q.when(n * 10), null];
    const sequence = observe($qUtils.sequence(steps, { initial: 1 }));
    expect([sequence().value, sequence.progress.length]).toEqual([
      [2, undefined, 20, undefined],
      2,
    ]);
    expect(outcomeOf($qUtils.waterfall(steps, { initial: 1 }))).toEqual({ value: 20 });
    expect(outcomeOf($qUtils.waterfall([0], { initial: null }))).toEqual({ value: null });
    expect(outcomeOf($qUtils.sequence([]))).toEqual({ value: [] });
  });

  it('sequence runs one step at a time, and skips the rest after a failure', () => {
    const result = observe(
      $qUtils.sequence([task, task, task], { concurrency: 3, stopOnError: false }),
    );
    task.runs[0].resolve('first');
    task.runs[1].reject('no');
    expect([result(), started()]).toEqual([{ reason: 'no' }, [[undefined], ['first']]]);
  });

  it('runs long lists of steps that never wait without overflowing the stack', () => {
    const steps = Array(20000).fill((n) => n + 1);
    expect(outcomeOf($qUtils.waterfall(steps, { initial: 0 }))).toEqual({ value: 20000 });
    expect(
      outcomeOf($qUtils.map(steps, throwing(1), { concurrency: 1, stopOnError: false })).reason
        .errors.length,
    ).toBe(20000);
  });

  it('refuses a promise or a $resource among the tasks before any starts', () => {
    for (const name of ['parallel', 'sequence', 'waterfall']) {
      for (const running of [$q.when(), { $promise: $q.when() }]) {
        expectBadArgument(
          () => $qUtils[name]([task, running]),
          `${name}: task 1 must be a function, got a promise that has already started`,
        );
      }
    }
    expectBadArgument(() => $qUtils.sequence({ a: task }), 'tasks must be an array');
    expect(task.runs).toEqual([]);
  });
});
