import { $q, $qUtils, $rootScope, boot, digest, tick } from '../support/app';
import {
  CANCELED,
  expectBadArgument,
  manualTask,
  observe,
  outcomeOf,
  PENDING,
} from '../support/helpers';

describe('overlapping calls', () => {
  let task;
  beforeEach(() => {
    boot();
    task = manualTask();
  });
  const started = () => task.runs.map(({ args }) => args[0]);
  const callWith = (fn, ...args) => {
    const reads = args.map((arg) => observe(fn(arg)));
    return () => reads.map((read) => read());
  };

  for (const policy of ['latest', 'keepLatest', 'exclusive', 'queue', 'inOrder']) {
    it(`${policy} counts its calls, cancels them, and stays usable`, () => {
      const call = $qUtils[policy](task);
      const results = callWith(call, 1, 2);
      expect(call.pending).toBe(policy === 'latest' ? 1 : 2);
      const before = task.runs.length;
      call.cancel();
      expect([results(), call.pending, task.runs.length]).toEqual([
        [CANCELED, CANCELED],
        0,
        before,
      ]);
      expect(task.runs.every((run) => run.told)).toBeTrue();

      const again = callWith(call, 3);
      task.runs[before].resolve('ok');
      expect([again(), call.pending]).toEqual([[{ value: 'ok' }], 0]);
    });

    it(`${policy} keeps calls with different keys apart, and counts and cancels them all`, () => {
      const call = $qUtils[policy](task, { key: ({ id }) => id });
      const results = callWith(call, { id: 1 }, { id: '1' }, { id: [1] });
      expect([task.runs.length, call.pending]).toEqual([3, 3]);
      task.runs[2].resolve('last');
      expect(results()).toEqual([PENDING, PENDING, { value: 'last' }]);
      call.cancel();
      expect(results()).toEqual([CANCELED, CANCELED, { value: 'last' }]);
    });

    it(`${policy} leaves nothing behind for an idle key`, () => {
      const set = spyOn(Map.prototype, 'set').and.callThrough();
      const call = $qUtils[policy](task, { key: angular.identity });
      const results = callWith(call, 'row 1', 'row 1', 'row 2', 'row 2');
      const maps = set.calls.all().map(({ object }) => object);
      const held = () => maps.flatMap((map) => [...map.keys()]).filter((key) => /row \d/.test(key));
      expect(held()).not.toEqual([]);
      task.runs[0].resolve();
      call.cancel();
      results();
      expect(held()).toEqual([]);
    });

    it(`${policy} refuses a bad key before it touches another call`, () => {
      expectBadArgument(() => $qUtils[policy](task, { key: 'id' }), `${policy}: key must be`);
      const call = $qUtils[policy](task, { key: angular.identity });
      const first = callWith(call, 1);
      expectBadArgument(() => call(new Blob()), `${policy}: cannot compare`);
      expect([first(), call.pending, started()]).toEqual([[PENDING], 1, [1]]);
    });

    it(`${policy} gives its task one argument, and then the context`, () => {
      $qUtils[policy](task)(1, 2);
      expect(task.runs[0].args).toEqual([
        1,
        jasmine.objectContaining({ signal: jasmine.any(AbortSignal) }),
      ]);
    });

    it(`${policy} passes on this`, () => {
      const owner = {
        call: $qUtils[policy](function () {
          return this;
        }),
      };
      expect(outcomeOf(owner.call()).value).toBe(owner);
    });
  }

  describe('with equal keys', () => {
    const key = ({ row }) => row;
    const [first, other, again] = [{ a: 1, b: 2 }, { a: 2 }, { b: 2, a: 1 }].map((row, id) => ({
      row,
      id,
    }));
    const ids = () => started().map(({ id }) => id);

    it('latest cancels, and debounces each key by itself', () => {
      const results = callWith($qUtils.latest(task, { key, debounce: 10 }), first, other, again);
      tick(10);
      expect([ids(), results()]).toEqual([
        [1, 2],
        [CANCELED, PENDING, PENDING],
      ]);
    });

    it('exclusive joins', () => {
      const results = callWith($qUtils.exclusive(task, { key }), first, other, again);
      task.runs[0].resolve('gone');
      expect([ids(), results()]).toEqual([
        [0, 1],
        [{ value: 'gone' }, PENDING, { value: 'gone' }],
      ]);
    });

    it('queue counts concurrency for each', () => {
      callWith($qUtils.queue(task, { key, concurrency: 2 }), first, first, again, other);
      task.runs[2].resolve();
      expect(ids()).toEqual([0, 0, 1]);
      task.runs[0].resolve();
      expect(ids()).toEqual([0, 0, 1, 2]);
    });

    it('keepLatest keeps the newest of each', () => {
      const results = callWith(
        $qUtils.keepLatest(task, { key }),
        first,
        other,
        first,
        other,
        again,
      );
      expect(results()).toEqual([PENDING, PENDING, CANCELED, PENDING, PENDING]);
    });

    it('inOrder settles in order', () => {
      const results = callWith($qUtils.inOrder(task, { key }), first, other, again);
      task.runs[2].resolve(2);
      expect(results()).toEqual([PENDING, PENDING, PENDING]);
      task.runs[0].resolve(0);
      expect(results()).toEqual([{ value: 0 }, PENDING, { value: 2 }]);
    });
  });

  it('keepLatest lets the running call finish, well or not, and then runs only the newest', () => {
    const save = $qUtils.keepLatest(task);
    const results = callWith(save, 1, 2, 3, 4);
    expect([results(), save.pending]).toEqual([[PENDING, CANCELED, CANCELED, PENDING], 2]);
    expect([started(), task.runs[0].told]).toEqual([[1], false]);
    task.runs[0].reject('no');
    task.runs[1].resolve('saved');
    expect([started(), results()]).toEqual([
      [1, 4],
      [{ reason: 'no' }, CANCELED, CANCELED, { value: 'saved' }],
    ]);
  });

  it('latest debounces', () => {
    const search = $qUtils.latest(task, { debounce: 100 });
    const first = callWith(search, 'a');
    tick(99);
    const second = callWith(search, 'ab');
    tick(99);
    expect(started()).toEqual([]);
    tick(1);
    task.runs[0].resolve('AB');
    expect([started(), first(), second()]).toEqual([['ab'], [CANCELED], [{ value: 'AB' }]]);
  });

  it('exclusive joins the running call, and runs again after it', () => {
    const save = $qUtils.exclusive(task);
    const results = callWith(save, 1, 2);
    task.runs[0].reject('no');
    save(3);
    expect([results(), started()]).toEqual([
      [{ reason: 'no' }, { reason: 'no' }],
      [1, 3],
    ]);
  });

  it('queue keeps to its limit and goes on after a failure', () => {
    const results = callWith($qUtils.queue(task, { concurrency: 2 }), 1, 2, 3, 4);
    expect(started()).toEqual([1, 2]);
    task.runs[1].reject('no');
    expect([started(), results()]).toEqual([
      [1, 2, 3],
      [PENDING, { reason: 'no' }, PENDING, PENDING],
    ]);
  });

  it('queue starts no waiting call when its scope ends, even for a task that calls again', () => {
    const cancelOn = $rootScope.$new();
    const save = $qUtils.queue(task, { cancelOn });
    const results = callWith(save, 1, 2);
    task.runs[0].context.signal.addEventListener('abort', () => save(3));
    cancelOn.$destroy();
    expect([results(), started()]).toEqual([[CANCELED, CANCELED], [1]]);
  });

  it('inOrder starts at once and settles in order, failures included', () => {
    const load = $qUtils.inOrder(task);
    const log = [];
    [1, 2, 3].forEach((n) =>
      load(n).then(
        (value) => log.push(value),
        (reason) => log.push(reason),
      ),
    );
    task.runs[2].resolve('third');
    task.runs[1].reject('second');
    expect([log, load.pending]).toEqual([[], 3]);
    task.runs[0].resolve('first');
    expect(log).toEqual(['first', 'second', 'third']);
  });

  it('inOrder and queue release a long line of calls without overflowing the stack', () => {
    for (const policy of ['inOrder', 'queue']) {
      const head = $q.defer();
      const call = $qUtils[policy](angular.identity);
      call(head.promise);
      for (let count = 0; count < 10000; count++) call(count);
      digest();
      head.resolve();
      digest();
      expect(call.pending).toBe(0);
    }
  });

  it('refuses bad options', () => {
    expectBadArgument(() => $qUtils.latest(task, { debounce: -1 }), 'latest: debounce');
    expectBadArgument(() => $qUtils.queue(task, { concurrency: 0 }), 'queue: concurrency');
  });
});
