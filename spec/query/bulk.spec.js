import { $http, $httpOnce, $mutation, digest, pendingTimers, tick } from '../support/app';
import { answer, answered, asked, persons, renaming, useLiveApp } from '../support/live';

describe('many writes that begin in one digest', () => {
  useLiveApp();
  const SIZE = 100;
  const ids = Array.from({ length: SIZE }, (_, id) => id);
  let list;

  beforeEach(() => {
    list = answered('/persons', persons(...ids));
    const rename = renaming();
    ids.forEach((id) => rename({ id, name: 'New' }));
  });
  afterEach(() => {
    $httpOnce.clear();
    asked().forEach((request) => answer(request, []));
  });

  const renamed = (rows) => rows.filter(({ name }) => name === 'New').length;

  for (const member of ['value', 'data'])
    it(`are all in ${member} when it is read before the digest`, () => {
      expect(renamed(list[member])).toBe(SIZE);
    });

  it('leave value an ordinary field after the digest', () => {
    digest();
    const { value, ...rest } = Object.getOwnPropertyDescriptor(list, 'value');
    expect(renamed(value)).toBe(SIZE);
    expect(rest).toEqual({ configurable: true, enumerable: true, writable: true });
  });

  it('are all in the value of a query that stops before the digest', () => {
    list.stop();
    expect(renamed(list.value)).toBe(SIZE);
  });

  it('are gone after a clear() before the digest', () => {
    $httpOnce.clear();
    expect(list.value).toBeUndefined();
  });
});

describe('a bulk action of updates', () => {
  useLiveApp();
  const SIZE = 300;
  /** So many of its first rollbacks make the later updates run 2,000 times. */
  const BEFORE_PAUSE = 7;
  let query, mutate, runs, nextToEnd;

  function start(size = SIZE, options) {
    runs = nextToEnd = 0;
    query = answered('/marks', []);
    const mark = (id) => (marks) => (runs++, [...marks, id]);
    mutate = $mutation((id) => $http.post(`/mark/${id}`), {
      optimistic: (id, show) => show.update('/marks', mark(id)),
      ...options,
    });
    for (let id = 0; id < size; id++) mutate(id);
    digest();
  }

  function end(count, status = 500) {
    for (let left = count; left > 0; left--) answer(`POST /mark/${nextToEnd++}`, '', status);
  }

  const committing = {
    commit: (_, show, id) => show.update('/marks', (marks) => [...marks, `saved ${id}`]),
  };

  it('rolls back each failure at once while that is cheap', () => {
    start(60);
    for (let left = 59; left >= 0; left--) {
      end(1);
      expect(query.value.length).toBe(left);
    }
  });

  it('rolls back its first failure at once, however large it is', () => {
    start(2100);
    end(1);
    expect(query.value[0]).toBe(1);
    $httpOnce.clear();
    end(1);
  });

  it('runs each update a few times, not once for each earlier failure', () => {
    start();
    end(SIZE);
    expect(runs).toBeLessThan(10 * SIZE);
  });

  it('runs each update a few times, not once for each earlier commit', () => {
    start(SIZE, committing);
    end(SIZE, 200);
    expect(runs).toBeLessThan(10 * SIZE);
  });

  it('shows every commit when the last write ends', () => {
    start(SIZE, committing);
    end(SIZE, 200);
    expect(query.value).toEqual(Array.from({ length: SIZE }, (_, id) => `saved ${id}`));
  });

  describe('during a pause', () => {
    const FAILED = 50;
    beforeEach(() => {
      start();
      end(FAILED);
    });
    afterEach(() => {
      $httpOnce.clear();
      asked().forEach((request) => answer(request, []));
    });

    it('rolls back all its failures together after 200 ms', () => {
      tick(199);
      expect(query.value[0]).toBe(BEFORE_PAUSE);
      tick(1);
      expect(query.value[0]).toBe(FAILED);
    });

    it('shows a new write at once, with one run', () => {
      const before = runs;
      mutate('new');
      expect(query.value.at(-1)).toBe('new');
      expect(runs - before).toBe(1);
    });

    it('rolls back at once when the last write ends, and leaves no timer', () => {
      end(SIZE - FAILED);
      expect(query.value).toEqual([]);
      expect(pendingTimers()).toBe(0);
    });

    it('leaves a stopped query with no failed update, and no timer', () => {
      query.stop();
      expect(query.value[0]).toBe(FAILED);
      expect(pendingTimers()).toBe(0);
    });

    it('is emptied at once by clear(), and leaves no timer', () => {
      $httpOnce.clear();
      expect(query.value).toBeUndefined();
      expect(pendingTimers()).toBe(0);
    });
  });

  it('pauses for as long as slow updates have taken', () => {
    start();
    const { now } = Date;
    const before = runs;
    // Each run takes a millisecond.
    Date.now = () => runs;
    end(BEFORE_PAUSE + 1);
    Date.now = now;
    const spent = runs - before;
    tick(spent - 1);
    expect(query.value[0]).toBe(BEFORE_PAUSE);
    tick(1);
    expect(query.value[0]).toBe(BEFORE_PAUSE + 1);
    end(SIZE - BEFORE_PAUSE - 1);
  });
});
