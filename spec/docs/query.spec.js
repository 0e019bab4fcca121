import query from '../../docs/query.md?examples';
import { $httpOnce } from '../support/app';
import { describeExamples } from '../support/examples';
import { observe } from '../support/helpers';
import { answer, answered, asked, bootLive, live, names, pass, person } from '../support/live';

describeExamples('query.md', query, {
  '$query and $mutation'(run, vm) {
    run();
    vm.q = 'p';
    answer('/persons?q=p', [person(1)]);
    vm.rename(person(1, 'New'));
    expect(names(vm.persons)).toBe('New');
    answer('PATCH /persons/1', '');
  },
  Polling(run, vm) {
    run({ id: 1 });
    answer('/jobs/1', { done: false });
    pass(1000);
    answer('/jobs/1', { done: true });
    pass(1000);
    expect(asked()).toEqual([]);
    expect(vm.job.value.done).toBeTrue();
  },
  Envelopes(run, vm) {
    run();
    answer('/articles', { articles: [{ slug: 'a' }], articlesCount: 7 });
    expect(vm.articles.value).toEqual([{ slug: 'a' }]);
    expect(vm.articles.data.articlesCount).toBe(7);
  },
  'Defaults for the whole app'(run) {
    const showToast = jasmine.createSpy();
    bootLive(run({ app: angular.module('configured', []), showToast }).name);
    answered('/a', 'Old').stop();
    $httpOnce.invalidate('/a');
    expect(live('/a').value).toBe('Old');
    answer('/a', '', 500);
    expect(showToast).toHaveBeenCalledOnceWith('Could not load /a');
  },
  "A form behind a route's resolve"(run) {
    const shown = answered('/persons/1', person(1, 'Old'));
    const draft = observe(run({}, 'loadPerson(1)'));
    answer('/persons/1', person(1, 'New'));
    draft().value.name += ' and edited';
    expect([draft().value.name, shown.value.name]).toEqual(['New and edited', 'New']);
  },
  'With $resource or a data service'(run, vm) {
    run();
    answer('/boats?harbour=Oslo', [{ id: 1 }]);
    expect(vm.boats.value[0].$save).toEqual(jasmine.any(Function));
  },
  '$query.pages'(run, vm) {
    run();
    answer(
      '/posts?_limit=20&_page=1',
      Array.from({ length: 20 }, (_, id) => ({ id })),
    );
    vm.feed.loadMore();
    answer('/posts?_limit=20&_page=2', [{ id: 20 }]);
    expect([vm.feed.value.length, vm.feed.hasMore]).toEqual([21, false]);
  },
  'Showing a write'(run, vm) {
    run();
    const before = answered('/persons', [person(1)]);
    const search = answered('/persons?q=p', [person(1)]);
    vm.add({ name: 'New' });
    const during = answered('/persons?_limit=9', [person(1), person(2, 'New')]);
    expect([before, during, search].map(names)).toEqual(['P1 New', 'P1 New', 'P1']);
    answer('POST /persons', '');
  },
  'One record in many responses'(run, vm) {
    run();
    const feed = answered('/api/feed', { articles: [{ slug: 'a' }] });
    vm.favorite('a');
    expect(feed.value.articles[0].favorited).toBeTrue();
    answer('POST /api/articles/a/favorite', '');
  },
  'Saving the refetch': [
    (run, vm) => {
      run();
      const feed = answered('/api/feed', { articles: [{ slug: 'a' }] });
      vm.favorite('a');
      answer('POST /api/articles/a/favorite', { article: { slug: 'a', favoritesCount: 1 } });
      expect(feed.value.articles[0].favoritesCount).toBe(1);
      expect(asked()).toEqual([]);
    },
    (run) => {
      const feed = answered('/api/feed', [{ slug: 'a' }]);
      run({ socket: { on: (event, listener) => listener({ slug: 'a', title: 'New' }) } });
      expect(feed.value[0].title).toBe('New');
    },
  ],
  'Keeping writes in order'(run, vm) {
    run();
    vm.save(person(1));
    vm.remove(person(1));
    expect(asked()).toEqual(['PUT /persons/1']);
    ['PUT', 'DELETE'].forEach((method) => answer(`${method} /persons/1`, ''));
  },
});
