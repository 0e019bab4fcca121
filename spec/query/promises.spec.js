import { $httpOnce, digest } from '../support/app';
import { CANCELED, observe, outcomeOf, PENDING } from '../support/helpers';
import { answer, answered, live, person, renaming, useLiveApp } from '../support/live';

describe("a live query's promise", () => {
  useLiveApp();

  it('fulfils for a refresh that follows a clear() in flight', () => {
    const query = live('/a');
    digest();
    $httpOnce.clear();
    expect(outcomeOf(query.promise)).toEqual(CANCELED);
    const refreshed = observe(query.refresh());
    answer('/a', 'A');
    expect(refreshed()).toEqual({ value: 'A' });
    expect(outcomeOf(query.promise)).toEqual({ value: 'A' });
  });

  it('has the value with an optimistic update that came after it was last read', () => {
    const query = answered('/persons', [person(1)]);
    outcomeOf(query.promise);
    renaming()(person(1, 'New'));
    expect(outcomeOf(query.promise)).toEqual({ value: [person(1, 'New')] });
    answer('PATCH /persons/1', '');
  });

  it('is the same object until something changes, so that it can be watched', () => {
    const query = live('/a');
    const { promise } = query;
    expect(query.promise).toBe(promise);
    answer('/a', 'A');
    expect(query.promise).toBe(query.promise);
  });

  describe('beside a previous value', () => {
    function changeRequest() {
      let url = '/a';
      const query = live(() => url, { keepPrevious: true });
      answer('/a', 'A');
      url = '/b';
      digest();
      return observe(query.promise);
    }

    it('is not settled by a response for the previous request', () => {
      const result = changeRequest();
      $httpOnce.put('/a', 'newer');
      expect(result()).toBe(PENDING);
    });

    it('is canceled by clear()', () => {
      const result = changeRequest();
      $httpOnce.clear();
      expect(result()).toEqual(CANCELED);
    });
  });

  it('is not canceled by a stop with nothing in flight', () => {
    const query = answered('/a', 'A');
    query.stop();
    expect(outcomeOf(query.promise)).toEqual({ value: 'A' });
  });

  it('waits for a refetch that a write holds back', () => {
    const query = answered('/persons', [person(1)]);
    renaming()(person(1, 'New'));
    query.refresh();
    const result = observe(query.promise);
    answer('PATCH /persons/1', '');
    expect(result()).toBe(PENDING);
    answer('/persons', [person(1, 'Saved')]);
    expect(result()).toEqual({ value: [person(1, 'Saved')] });
  });
});
