import mutation from '../../docs/mutation.md?examples';
import query from '../../docs/query.md?examples';
import { $http, $httpOnce } from '../support/app';
import { bootWith, describeExamples } from '../support/examples';
import {
  answer,
  answered,
  asked,
  live,
  names,
  pass,
  person,
  renaming,
  sent,
} from '../support/live';

describeExamples('query.md', query, {
  $query(run, vm) {
    run();
    vm.q = 'p';
    answer('/persons?q=p', [person(1)]);
    expect(names(vm.persons)).toBe('P1');
  },
  Members(run, vm) {
    const log = jasmine.createSpy();
    run({ log });
    expect(vm.showsSpinner()).toBeTrue();
    answer('/persons', []);
    expect(log).toHaveBeenCalledOnceWith(`Loaded at ${Date.now()}`);
    vm.reload();
    expect(asked()).toEqual(['/persons']);
    vm.freeze();
    expect(asked()).toEqual([]);
  },
  Options(run, vm) {
    $httpOnce.put('/rates', 'cached');
    pass(59999);
    run();
    expect(vm.rates.value).toBe('cached');
    expect(asked()).toEqual([]);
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
    answer('/users', { _embedded: { users: [person(1)] }, total: 7 });
    expect(names(vm.users)).toBe('P1');
    expect(vm.users.data.total).toBe(7);
  },
  'Defaults for the whole app'(run) {
    bootWith(run);
    answered('/a', 'Old').stop();
    $httpOnce.invalidate('/a');
    expect(live('/a').value).toBe('Old');
  },
  'Going back to a list after a save'(run) {
    answered('/persons', [person(1)]).stop();
    renaming()(person(1, 'New'));
    answer('PATCH /persons/1', '');
    expect(names(run())).toBe('New');
  },
  'What did not change stays the same object'(run, vm) {
    const drawChart = jasmine.createSpy();
    vm.persons = answered('/persons', [person(1)]);
    run({ drawChart });
    vm.persons.refresh();
    answer('/persons', [person(1)]);
    expect(drawChart).toHaveBeenCalledTimes(1);
  },
  'Editing the value'(run, vm) {
    run();
    answer('/mails', [{ id: 1 }]);
    vm.selectAll();
    vm.mails.refresh();
    answer('/mails', [{ id: 1 }, { id: 2 }]);
    expect(vm.mails.value).toEqual([{ id: 1, selected: true }, { id: 2 }]);
  },
  load(run, vm) {
    run({ api: $http });
    answer('/boats', [person(1)]);
    expect(names(vm.boats)).toBe('P1');
  },
  '$query.pages'(run, vm) {
    run();
    answer('/posts', [person(1)], 200, 'X-Cursor: a');
    vm.feed.loadMore();
    answer('/posts?after=a', [person(2)]);
    expect(names(vm.feed)).toBe('P1 P2');
    expect(vm.feed.hasMore).toBeFalse();
  },
});

describeExamples('mutation.md', mutation, {
  $mutation(run, vm) {
    run();
    answered('/teams/7', {});
    vm.save({ id: 1, teamId: 7 });
    answer('PUT /persons/1', '', 400);
    expect(asked()).toEqual(['/teams/7']);
    vm.onFormOpened();
    expect(vm.save.error).toBeUndefined();
  },
  show(run, vm) {
    run();
    const before = answered('/persons', [person(1)]);
    const search = answered('/persons?q=a', [person(1)]);
    vm.add({ name: 'New' });
    const during = answered('/persons?_limit=9', [person(1), person(2, 'New')]);
    expect([before, during, search].map(names)).toEqual(['P1 New', 'P1 New', 'P1 New']);
    answer('POST /persons', '');
  },
  merge(run, vm) {
    run();
    const feed = answered('/api/feed', { articles: [{ author: { username: 'a' } }] });
    const elsewhere = answered('https://api.example.com/api/profiles/a', { username: 'a' });
    vm.follow('a');
    expect(feed.value.articles[0].author.following).toBeTrue();
    expect(elsewhere.value.following).toBeUndefined();
    answer('POST /api/profiles/a/follow', '');
  },
  commit: [
    (run, vm) => {
      run();
      const list = answered('/persons', [person(1)]);
      vm.save(person(1, 'typed'));
      answer('PUT /persons/1', person(1, 'Saved'));
      expect(names(list)).toBe('Saved');
      expect(asked()).toEqual([]);
    },
    (run) => {
      const feed = answered('/api/feed', [{ slug: 'a' }]);
      run({ socket: { on: (event, listener) => listener({ slug: 'a', title: 'New' }) } });
      expect(feed.value[0].title).toBe('New');
    },
  ],
  queue(run, vm) {
    run();
    vm.save(person(1));
    vm.remove(person(1));
    expect(asked()).toEqual(['PUT /persons/1']);
    ['PUT', 'DELETE'].forEach((method) => answer(`${method} /persons/1`, ''));
  },
  retry(run, vm) {
    run();
    vm.pay({ uuid: 'u' });
    answer('POST /payments', '', 503);
    pass(1000);
    answer('POST /payments', '');
    expect(sent().map(({ headers }) => headers['Idempotency-Key'])).toEqual(['u', 'u']);
  },
});
