import { $httpOnce, $query, digest } from '../support/app';
import { observe, PENDING } from '../support/helpers';
import {
  answer,
  answered,
  asked,
  loadedPages,
  names,
  person,
  persons,
  useLiveApp,
} from '../support/live';

describe('while an invalidation comes during every request', () => {
  useLiveApp();
  let list;

  function answerLate(url, body) {
    digest();
    $httpOnce.invalidate('/persons');
    answer(url, body);
  }

  beforeEach(() => {
    list = loadedPages([persons(1, 2)]);
    $httpOnce.invalidate('/persons');
  });

  it('loadMore() waits for one refetch only', () => {
    const more = observe(list.loadMore());
    answerLate('/persons', persons(1, 2));
    answerLate('/persons?page=2', persons(3));
    expect(more()).toEqual({ value: persons(1, 2, 3) });
  });

  it('the refetch that let a next page go first follows that page', () => {
    list.loadMore();
    answerLate('/persons', persons(1, 2));
    answer('/persons?page=2', persons(3));
    expect(asked()).toEqual(['/persons']);
  });

  it('a next page that goes first does not fulfil a refresh()', () => {
    list.loadMore();
    digest();
    const refreshed = observe(list.refresh());
    answer('/persons', persons(1, 2));
    answer('/persons?page=2', persons(3));
    expect(refreshed()).toBe(PENDING);
  });
});

describe('while a commit comes during every request', () => {
  useLiveApp();
  const append = (id) =>
    $query.commit((show) => show.update('/persons', (list) => [...list, person(id)]));

  it('refresh() ends with its second response, and no row that was shown is lost', () => {
    const list = answered('/persons', persons(1));
    const refreshed = observe(list.refresh());
    digest();
    append(2);
    answer('/persons', persons(0, 1));
    expect(names(list)).toBe('P1 P2');
    append(3);
    expect(names(list)).toBe('P1 P2');
    answer('/persons', persons(0, 1, 2));
    expect(refreshed()).toEqual({ value: persons(0, 1, 2) });
    answer('/persons', persons(0, 1, 2, 3));
    expect(names(list)).toBe('P0 P1 P2 P3');
  });

  it('loadMore() ends, though the commit cannot be applied to the new page', () => {
    const list = loadedPages([persons(1, 2)]);
    const more = observe(list.loadMore());
    digest();
    $query.commit((show) => show.patch('/persons', person(1, 'New')));
    answer('/persons?page=2', undefined, 204);
    expect(more()).toEqual({ value: [person(1, 'New'), person(2)] });
  });
});
