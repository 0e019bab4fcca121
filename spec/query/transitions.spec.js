import { $httpOnce, $q, $query, digest, tick } from '../support/app';
import { observe, outcomeOf, PENDING } from '../support/helpers';
import {
  answer,
  answered,
  asked,
  bootLive,
  fire,
  live,
  loadedPages,
  person,
  persons,
  renaming,
  sent,
  useLiveApp,
} from '../support/live';
import { intercepting } from '../support/modules';

describe('a live query', () => {
  useLiveApp();

  describe('that is debounced', () => {
    function debounced() {
      let url = '/a';
      const query = live(() => url, { debounce: 100, keepPrevious: true });
      answer('/a', 'A');
      url = '/b';
      digest();
      return query;
    }

    it('waits on through an invalidation', () => {
      debounced();
      $httpOnce.invalidate('/b');
      expect(asked()).toEqual([]);
      tick(100);
      expect(asked()).toEqual(['/b']);
    });

    it('does not refetch its previous request', () => {
      debounced();
      $httpOnce.invalidate('/a');
      tick(100);
      expect(sent().map(({ url }) => url)).toEqual(['/a', '/b']);
    });

    it('keeps its previous value as it was when a newer response comes for that', () => {
      const query = debounced();
      $httpOnce.put('/a', 'newer');
      expect(query.value).toBe('A');
    });
  });

  describe('with a backgroundConfig', () => {
    const backgroundConfig = { headers: { Quiet: 'yes' } };

    it('keeps a refresh in the foreground when an invalidation follows it', () => {
      answered('/a', 1, { backgroundConfig }).refresh();
      $httpOnce.invalidate('/a');
      expect(sent()[1].headers.Quiet).toBeUndefined();
    });

    it('keeps a refresh in the foreground when a write makes it start again', () => {
      answered('/persons', persons(1), { backgroundConfig }).refresh();
      digest();
      renaming()(person(1, 'New'));
      answer('PATCH /persons/1', '');
      expect(sent().at(-1).headers.Quiet).toBeUndefined();
    });
  });

  it('takes no page from before a refresh, though that page has shifted meanwhile', () => {
    const list = loadedPages([persons(1, 2), persons(3, 4)]);
    live('/persons').refresh();
    const request = sent().at(-1);
    list.refresh();
    request.answer(JSON.stringify(persons(0, 1)), 200, 'Content-Type: application/json');
    expect(asked()).toEqual(['/persons']);
  });

  it('loads one page for two calls of loadMore', () => {
    const list = loadedPages([persons(1, 2)]);
    list.loadMore();
    digest();
    list.loadMore();
    answer('/persons?page=2', persons(3, 4));
    expect(asked()).toEqual([]);
  });

  it('keeps its promise waiting when it drops a response during a write', () => {
    const query = answered('/persons', persons(1));
    query.refresh();
    const promise = observe(query.promise);
    digest();
    renaming()(person(1, 'New'));
    answer('/persons', persons(1));
    expect(observe(query.promise)()).toBe(PENDING);
    answer('PATCH /persons/1', '');
    answer('/persons', [person(1, 'Saved')]);
    expect(promise()).toEqual({ value: [person(1, 'Saved')] });
    expect(asked()).toEqual([]);
  });

  it('refetches after a failure, for an invalidation that came before it', () => {
    live('/a');
    digest();
    $httpOnce.invalidate('/a');
    answer('/a', '', 500);
    expect(asked()).toEqual(['/a']);
  });

  it('gives up the next page when the refetch that it waited for fails', () => {
    const list = loadedPages([persons(1, 2)]);
    list.refresh();
    const more = observe(list.loadMore());
    answer('/persons', '', 500);
    expect(more().reason.status).toBe(500);
    expect(asked()).toEqual([]);
  });

  it("has the new user's cached response as its outcome, not the old user's cancellation", () => {
    let user = 'bob';
    $httpOnce.varyBy(() => user);
    $httpOnce.put('/a', 'of Bob');
    user = 'ann';
    const query = live('/a');
    user = 'bob';
    digest();
    expect(outcomeOf(query.promise)).toEqual({ value: 'of Bob' });
  });

  it('is not loading more once it has stopped', () => {
    const list = loadedPages([persons(1, 2)]);
    const more = observe(list.loadMore());
    list.stop();
    expect(list.loadingMore).toBeFalse();
    expect(more().reason.name).toBe('CanceledError');
  });

  it('is not counted as fetching while an interceptor holds its failure, and fetches on focus', () => {
    bootLive(intercepting({ responseError: () => $q.defer().promise }));
    live('/a');
    answer('/a', '', 401);
    expect($query.fetching).toBe(0);
    fire('focus');
    expect(asked()).toEqual(['/a']);
  });
});
