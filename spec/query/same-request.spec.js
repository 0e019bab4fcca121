import { $httpOnce, $query, digest, pendingTimers } from '../support/app';
import { observe, PENDING } from '../support/helpers';
import {
  answer,
  answered,
  asked,
  live,
  livePages,
  loadedPages,
  names,
  pass,
  person,
  persons,
  renaming,
  sent,
  useLiveApp,
} from '../support/live';

describe('while one live query refetches, another of that request', () => {
  useLiveApp();
  let first, second;

  function start() {
    first = answered('/persons', persons(1));
    second = live('/persons');
    first.refresh();
    digest();
  }

  it('sends one request beside it, and shares the next, after any number of invalidations', () => {
    start();
    for (let count = 0; count < 3; count++) ($httpOnce.invalidate('/persons'), digest());
    [2, 3, 4].forEach((id) => answer('/persons', persons(id)));
    expect(sent().length).toBe(4);
    expect(names(second)).toBe('P4');
  });

  it('is pending during its refresh', () => {
    start();
    second.refresh();
    digest();
    expect(second.pending).toBe(true);
  });

  it('fulfils its refresh only with a response that was requested after it', () => {
    start();
    const result = observe(second.refresh());
    answer('/persons', persons(2));
    expect(result()).toBe(PENDING);
    answer('/persons', persons(3));
    expect(result()).toEqual({ value: persons(3) });
  });

  it('does not take its failure', () => {
    start();
    second.refresh();
    answer('/persons', '', 500);
    expect(second.error).toBeUndefined();
    expect(asked()).toEqual(['/persons']);
  });

  it('does not keep that request alive, and sends its own when it is aborted', () => {
    start();
    second.refresh();
    digest();
    first.stop();
    expect(sent().map(({ state }) => state)).toEqual(['answered', 'aborted', 'open']);
  });

  it('leaves no timer when it stops', () => {
    start();
    second.refresh();
    digest();
    second.stop();
    expect(pendingTimers()).toBe(0);
  });

  it('does not wait if it is new', () => {
    start();
    $httpOnce.invalidate('/persons');
    live('/persons');
    expect(asked()).toEqual(['/persons', '/persons']);
  });

  it('does not wait for a request that is older than its optimistic write', () => {
    start();
    $httpOnce.invalidate('/persons');
    live('/persons');
    const before = sent().length;
    renaming()(person(1, 'New'));
    answer('PATCH /persons/1', '');
    expect(
      sent()
        .slice(before)
        .map(({ method }) => method),
    ).toEqual(['PATCH', 'GET']);
  });

  it('does not wait once that has stopped, though the request goes on for an infinite list', () => {
    start();
    livePages('/persons', { ttl: 0 });
    first.stop();
    second.refresh();
    expect(asked()).toEqual(['/persons', '/persons']);
  });
});

describe('an infinite list whose refetch hangs', () => {
  useLiveApp();

  it('goes on with the pages that another list has fetched since', () => {
    const hung = loadedPages([persons(1, 2), persons(3, 4)]);
    const other = livePages('/persons', { timeout: 300 });
    $httpOnce.invalidate('/persons');
    digest();
    pass(300);
    other.refresh();
    sent()
      .at(-1)
      .answer(JSON.stringify(persons(5, 6)), 200, 'Content-Type: application/json');
    answer('/persons?page=2', persons(7));
    expect(names(hung)).toBe('P5 P6 P7');
    expect(asked()).toEqual([]);
  });
});

describe('a poll that has timed out', () => {
  useLiveApp();

  it('does not join that request again, though another query still waits for it', () => {
    const poll = answered('/a', 'old', { interval: 200, timeout: 300 });
    const other = live('/a');
    $httpOnce.invalidate('/a');
    digest();
    pass(300);
    pass(200);
    sent().at(-1).answer('new');
    digest();
    expect(poll.error).toBeUndefined();
    expect(other.value).toBe('new');
    expect(sent().length).toBe(3);
  });
});

describe('a commit that is shown on top of an earlier update', () => {
  useLiveApp();

  it('lets the request in flight end before the next is sent', () => {
    const list = answered('/persons', persons(1));
    renaming()(person(1, 'New'));
    answer('PATCH /persons/1', '');
    const refetch = sent().at(-1);
    $query.commit((show) => show.update('/persons', (rows) => [...rows, person(2)]));
    expect(sent().at(-1)).toBe(refetch);
    answer('/persons', [person(1, 'New')]);
    expect(names(list)).toBe('New P2');
    expect(asked()).toEqual(['/persons']);
  });
});
