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

  for (const policy of ['latest', 'exclusive', 'queue', 'inOrder']) {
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

    it(`${policy} passes on this`, () => {
      const owner = {
        call: $qUtils[policy](function () {
          return this;
        }),
      };
      expect(outcomeOf(owner.call()).value).toBe(owner);
    });
  }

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
