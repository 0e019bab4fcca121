import { $qUtils, $rootScope, boot, pendingTimers, tick } from '../support/app';
import {
  CANCELED,
  expectBadArgument,
  expectUnhandled,
  manualTask,
  observe,
  outcomeOf,
  PENDING,
} from '../support/helpers';

describe('keepLatest', () => {
  let task, save, scope;
  const FULFILLED = { value: undefined };
  const started = () => task.runs.map(({ args }) => args[0]);

  beforeEach(() => {
    boot();
    task = manualTask();
    scope = $rootScope.$new();
    // The first letter of a draft is its key.
    save = $qUtils.keepLatest(task, { debounce: 100, key: ([key]) => key, cancelOn: scope });
  });

  describe('with debounce', () => {
    it('runs only the newest call, once no newer one has come for that long', () => {
      const first = observe(save('a1'));
      tick(99);
      save('a2');
      tick(99);
      expect([started(), first()]).toEqual([[], CANCELED]);
      tick(1);
      expect(started()).toEqual(['a2']);
    });

    it('waits for the running call too', () => {
      ['a1', 'a2'].forEach((draft) => (save(draft), tick(100)));
      expect([started(), task.runs[0].told]).toEqual([['a1'], false]);
      task.runs[0].resolve();
      expect(started()).toEqual(['a1', 'a2']);
    });

    it('waits the whole time though the running call ends first', () => {
      save('a1');
      tick(100);
      save('a2');
      task.runs[0].resolve();
      tick(99);
      expect(started()).toEqual(['a1']);
      tick(1);
      expect(started()).toEqual(['a1', 'a2']);
    });

    it('counts a waiting call as pending, and leaves no timer when that is cancelled', () => {
      save('a');
      expect(save.pending).toBe(1);
      save.cancel();
      expect([save.pending, pendingTimers()]).toEqual([0, 0]);
    });

    it('refuses a bad time', () => {
      expectBadArgument(() => $qUtils.keepLatest(task, { debounce: -1 }), 'keepLatest: debounce');
    });
  });

  describe('flush', () => {
    it('starts the waiting call of every key at once, and needs no this', () => {
      const { flush } = save;
      ['a1', 'a2', 'b1'].forEach((draft) => save(draft));
      flush();
      expect([started(), pendingTimers()]).toEqual([['a2', 'b1'], 0]);
    });

    it('fulfils when the running call and the waiting one have ended', () => {
      save('a1');
      tick(100);
      save('a2');
      const flushed = observe(save.flush());
      expect(started()).toEqual(['a1']);
      task.runs[0].resolve();
      expect(flushed()).toBe(PENDING);
      task.runs[1].resolve('saved');
      expect(flushed()).toEqual(FULFILLED);
    });

    it('waits for a call that comes later, which has its own debounce', () => {
      save('a1');
      const flushed = observe(save.flush());
      save('a2');
      task.runs[0].resolve();
      expect([started(), flushed()]).toEqual([['a1'], PENDING]);
      tick(100);
      task.runs[1].resolve();
      expect(flushed()).toEqual(FULFILLED);
    });

    it("rejects with one key's failure, but only when the other keys have ended", () => {
      ['a', 'b'].forEach((draft) => save(draft));
      const flushed = observe(save.flush());
      task.runs[0].reject('no');
      expect(flushed()).toBe(PENDING);
      task.runs[1].resolve();
      expect(flushed()).toEqual({ reason: 'no' });
    });

    it('fulfils if a later call of the same key makes up for a failure', () => {
      observe(save('a1'));
      tick(100);
      save('a2');
      const flushed = observe(save.flush());
      save('a3');
      task.runs[0].reject('no');
      tick(100);
      task.runs[1].resolve();
      expect([started(), flushed()]).toEqual([['a1', 'a3'], FULFILLED]);
    });

    it('does not count a failure from before it was called', () => {
      ['a', 'b'].forEach((draft) => save(draft));
      const earlier = observe(save.flush());
      task.runs[0].reject('no');
      const later = observe(save.flush());
      task.runs[1].resolve();
      expect([earlier(), later()]).toEqual([{ reason: 'no' }, FULFILLED]);
      expect(outcomeOf(save.flush())).toEqual(FULFILLED);
    });

    for (const [name, cancel] of [
      ['cancel()', () => save.cancel()],
      ['cancelOn', () => scope.$destroy()],
    ]) {
      it(`rejects after ${name}`, () => {
        save('a');
        const flushed = observe(save.flush());
        cancel();
        expect(flushed()).toEqual(CANCELED);
      });
    }

    it('leaves a failure that nobody handles to be reported, once', () => {
      save('a');
      save.flush();
      task.runs[0].reject('no');
      expectUnhandled(1);
    });

    it('works without debounce', () => {
      save = $qUtils.keepLatest(task);
      save('a');
      const flushed = observe(save.flush());
      expect(flushed()).toBe(PENDING);
      task.runs[0].resolve();
      expect(flushed()).toEqual(FULFILLED);
    });
  });
});
