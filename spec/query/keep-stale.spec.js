import { $httpOnce, $mutation, $query, digest } from '../support/app';
import { outcomeOf } from '../support/helpers';
import {
  answer,
  answered,
  asked,
  bootLive,
  live,
  names,
  person,
  persons,
  renaming,
  useLiveApp,
  withQueryDefaults,
} from '../support/live';

describe('keepStale', () => {
  useLiveApp();
  const visit = () => answered('/persons', persons(1, 2)).stop();
  const comeBack = () => live('/persons', { keepStale: true });

  function rename(id, name, status) {
    renaming()(person(id, name));
    answer(`PATCH /persons/${id}`, '', status);
  }

  it('shows an invalidated response until the refetch arrives', () => {
    visit();
    $httpOnce.invalidate('/persons');
    const query = comeBack();
    expect(query).toEqual(
      jasmine.objectContaining({ value: persons(1, 2), pending: true, loading: false }),
    );
    answer('/persons', persons(3));
    expect(names(query)).toBe('P3');
  });

  it('is off by default', () => {
    visit();
    $httpOnce.invalidate('/persons');
    expect(live('/persons').value).toBeUndefined();
  });

  it('is a default of the provider', () => {
    bootLive(withQueryDefaults({ keepStale: true }));
    visit();
    $httpOnce.invalidate('/persons');
    expect(names(live('/persons'))).toBe('P1 P2');
  });

  it('gives that response to no caller of $httpOnce, not even in an outage', () => {
    visit();
    $httpOnce.invalidate('/persons');
    expect($httpOnce.peek('/persons')).toBeUndefined();
    const promise = $httpOnce('/persons', { staleIfError: Infinity }).catch(({ status }) => status);
    answer('/persons', '', 503);
    expect(outcomeOf(promise)).toEqual({ value: 503 });
  });

  it('adds the successful updates that the response lacks, and no failed one', () => {
    visit();
    rename(1, 'Saved');
    rename(2, 'Refused', 500);
    const query = comeBack();
    expect(names(query)).toBe('Saved P2');
    answer('/persons', [person(1, 'Server')]);
    expect(names(query)).toBe('Server');
  });

  it('adds no update that the response has', () => {
    rename(1, 'Earlier');
    visit();
    $httpOnce.invalidate('/persons');
    expect(names(comeBack())).toBe('P1 P2');
  });

  Object.entries({ 20: 'N20 P2', 21: undefined }).forEach(([count, expected]) =>
    it(`shows ${expected ? 'a' : 'no'} response that lacks ${count} updates`, () => {
      visit();
      for (let index = 1; index <= count; index++) rename(1, `N${index}`);
      expect(names(comeBack())).toBe(expected);
    }),
  );

  it('counts only the updates of that response', () => {
    answered('/persons/2', person(2)).stop();
    for (let index = 0; index < 21; index++) rename(1, 'New');
    expect(live('/persons/2', { keepStale: true }).value).toEqual(person(2));
  });

  it('adds a $query.commit that came after the invalidation', () => {
    visit();
    $httpOnce.invalidate('/persons');
    $query.commit((show) => show.patch('/persons', person(1, 'Pushed')));
    expect(names(comeBack())).toBe('Pushed P2');
  });

  it('shows it after any number of $query.commit calls for other responses', () => {
    visit();
    $httpOnce.invalidate('/persons');
    for (let id = 0; id < 200; id++) $query.commit((show) => show.patch('/pets', { id }));
    expect(names(comeBack())).toBe('P1 P2');
  });

  it('shows no response that lacks a write which it has forgotten', () => {
    visit();
    rename(1, 'Saved');
    const feed = $mutation(angular.noop, { optimistic: (id, show) => show.patch('/pets', { id }) });
    for (let id = 0; id < 100; id++) feed(id);
    digest();
    expect(comeBack().value).toBeUndefined();
  });

  it('goes on showing it after a 500', () => {
    visit();
    $httpOnce.invalidate('/persons');
    const query = comeBack();
    answer('/persons', '', 500);
    expect(names(query)).toBe('P1 P2');
  });

  it('shows nothing after clear()', () => {
    visit();
    $httpOnce.invalidate('/persons');
    $httpOnce.clear();
    expect(comeBack().value).toBeUndefined();
  });

  it('shows nothing after another user has come and gone', () => {
    let user = 'ann';
    $httpOnce.varyBy(() => user);
    visit();
    rename(1, 'Saved');
    user = 'bob';
    const ofBob = comeBack();
    expect(ofBob.value).toBeUndefined();
    user = 'ann';
    digest();
    expect(ofBob.value).toBeUndefined();
  });

  [403, 404, 410].forEach((status) =>
    it(`shows nothing after a ${status}`, () => {
      visit();
      $httpOnce.invalidate('/persons');
      const first = comeBack();
      answer('/persons', '', status);
      expect(first.value).toBeUndefined();
      first.stop();
      expect(comeBack().value).toBeUndefined();
      expect(asked()).toEqual(['/persons']);
    }),
  );
});
