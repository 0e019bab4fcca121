import dataServices from '../../docs/guides/data-services.md?examples';
import interceptors from '../../docs/guides/interceptors.md?examples';
import lists from '../../docs/guides/lists.md?examples';
import listsText from 'lists.webpack[asset/source]!=!../../docs/guides/lists.md';
import login from '../../docs/guides/login.md?examples';
import longWork from '../../docs/guides/long-work.md?examples';
import resolves from '../../docs/guides/resolves.md?examples';
import saving from '../../docs/guides/saving.md?examples';
import {
  $http,
  $httpOnce,
  $injector,
  $mutation,
  $rootScope,
  digest,
  MINOR,
  tick,
} from '../support/app';
import { bootWith, describeGuide } from '../support/examples';
import { observe } from '../support/helpers';
import {
  answer,
  answered,
  asked,
  bootLive,
  live,
  names,
  open,
  pass,
  person,
  render,
  scope,
} from '../support/live';
import { config } from '../support/modules';

// What the guides' whole examples add to.
angular.module('app', ['qUtils']);

describeGuide('data-services.md', dataServices, {
  'Load reference data once'(run, vm) {
    const again = run({}, 'loadCountries()');
    answer('/api/countries', [{ id: 1 }]);
    expect(again).toBe(vm.countries);
  },
  'A data service on $httpOnce'(run) {
    bootWith(run);
    const Persons = $injector.get('Persons');
    Persons.list();
    answer('/api/persons', []);
    Persons.save(person(1));
    answer('PUT /api/persons/1', person(1, 'Saved'));
    expect(observe(Persons.get(1))().value.name).toBe('Saved');
    expect($httpOnce.peek('/api/persons')).toBeUndefined();
  },
  'A live query on $resource'(run, vm) {
    vm.harbour = 'Oslo';
    run();
    answer('/api/boats?harbour=Oslo', [{ id: 1 }]);
    expect(vm.boats.value[0].$save).toEqual(jasmine.any(Function));
  },
  'A live query on a data service'(run, vm) {
    run({ id: 1, Reports: { get: (id) => $http.get(`/reports/${id}`) } });
    answer('/reports/1', 'R');
    expect(vm.report.value).toBe('R');
  },
});

describeGuide('resolves.md', resolves, {
  'Prefetch for a live query': [
    (run, vm) => {
      bootLive('app');
      const deepLink = observe($injector.invoke(run({}, 'resolve').orders));
      expect(asked()).toEqual(['/session']);
      answer('/session', { id: 1 });
      answer('/api/orders', [person(1)]);
      expect(deepLink().value).toEqual([person(1)]);
      vm.orders = live('/api/orders');
      expect(names(vm.orders)).toBe('P1');
      expect(asked()).toEqual([]);
    },
    (run, vm) => {
      $httpOnce.put('/api/orders', [person(1)]);
      run();
      expect(names(vm.orders)).toBe('P1');
      expect(asked()).toEqual([]);
    },
  ],
  'Load a record for a form'(run) {
    const shown = answered('/persons/1', person(1, 'Old'));
    const draft = observe(run({}, 'loadPerson(1)'));
    answer('/persons/1', person(1, 'New'));
    draft().value.name += ' and edited';
    expect([draft().value.name, shown.value.name]).toEqual(['New and edited', 'New']);
  },
});

describeGuide('lists.md', lists, {
  'Search and pages'(run, vm) {
    scope.vm = vm;
    run();
    const page = render(/```html([^`]*)```/.exec(listsText)[1]);
    answer('/api/persons?page=1', [person(1)], 200, 'X-Total-Count: 2');
    page.querySelector('button').click();
    expect(vm.isDimmed()).toBeTrue();
    expect(vm.total()).toBe('2');
    answer('/api/persons?page=2', [person(2)]);
    expect(names(vm.persons)).toBe('P2');

    angular.element(page).find('input').val('a').triggerHandler('change');
    tick(199);
    expect(asked()).toEqual([]);
    tick(1);
    answer('/api/persons?page=1&q=a', []);
  },
  'An API that wraps its lists'(run, vm) {
    run();
    answer('/api/articles', { articles: [{ slug: 'a' }], articlesCount: 7 });
    expect(vm.articles.value).toEqual([{ slug: 'a' }]);
    expect(vm.count()).toBe(7);
  },
  'Load more': [
    (run, vm) => {
      run();
      answer(
        '/api/posts?limit=20&page=1',
        Array.from({ length: 20 }, (_, id) => ({ id })),
      );
      vm.onScrollEnd();
      answer('/api/posts?limit=20&page=2', [{ id: 20 }]);
      expect(vm.feed.value.length).toBe(21);
      expect(vm.onScrollEnd()).toBeFalse();
    },
    (run, vm) => {
      run();
      answer('/api/posts', { results: [person(1)], next: '/api/posts?after=1' });
      vm.feed.loadMore();
      answer('/api/posts?after=1', { results: [person(2)], next: null });
      expect(names(vm.feed)).toBe('P1 P2');
    },
  ],
  'A component with bindings'(run) {
    if (MINOR < 5) pending('needs AngularJS 1.5');
    bootWith(run);
    const element = render('<order-list customer-id="id"></order-list>');
    expect(asked()).toEqual([]);
    scope.id = 7;
    answer('/api/customers/7/orders', [{ id: 1, total: 10 }]);
    $httpOnce.invalidate('/api');
    answer('/api/customers/7/orders', [{ id: 1, total: 20 }]);
    expect(element.textContent).toBe('20');
  },
});

describeGuide('saving.md', saving, {
  'Save, then refetch'(run, vm) {
    run();
    answered('/api/orders?page=1', []);
    vm.create({});
    answer('POST /api/orders', { id: 7 }, 201);
    expect(vm.create.value.data.id).toBe(7);
    expect(asked()).toEqual(['/api/orders?page=1']);
  },
  'Show an edit at once'(run, vm) {
    run();
    const list = answered('/api/persons', [person(1), person(2)]);
    vm.edit(list.value[0]);
    vm.draft.name = 'New';
    vm.submit();
    vm.remove(2);
    expect(names(list)).toBe('New');
    expect(asked()).toEqual(['PUT /api/persons/1', 'DELETE /api/persons/2']);
    answer('PUT /api/persons/1', '', 400);
    expect(names(list)).toBe('P1');

    vm.submit();
    vm.remove(1);
    expect(asked()).toEqual(['DELETE /api/persons/2', 'PUT /api/persons/1']);
    ['PUT /api/persons/1', 'DELETE /api/persons/1', 'DELETE /api/persons/2'].forEach((write) =>
      answer(write, ''),
    );
  },
  'On an API with envelopes and slugs'(run, vm) {
    run();
    const list = answered(
      '/api/articles',
      { articles: [{ slug: 'a', name: 'Old' }], articlesCount: 1 },
      { select: 'articles', items: 'articles', idKey: 'slug' },
    );
    vm.rename({ slug: 'a', name: 'New' });
    vm.add({ name: 'Added' });
    expect(names(list)).toBe('Added New');
    expect(list.data.articlesCount).toBe(2);
    ['PUT /api/articles/a', 'POST /api/articles'].forEach((write) => answer(write, ''));
  },
  'Change a record everywhere, with no refetch'(run, vm) {
    run();
    const api = 'https://api.example.com/api';
    const feed = answered(`${api}/feed`, { articles: [{ slug: 'a' }] });
    vm.favorite('a');
    expect(feed.value.articles[0].favorited).toBeTrue();
    answer(`POST ${api}/articles/a/favorite`, { article: { slug: 'a', favoritesCount: 1 } });
    expect(feed.value.articles[0].favoritesCount).toBe(1);
    $httpOnce.invalidate('/api');
    expect(asked()).toEqual([]);
    $httpOnce.invalidate(api);
    expect(asked()).toEqual([`${api}/feed`]);
  },
  'Select all'(run, vm) {
    run();
    const mails = answered('/api/mails', [person(1), person(2)]);
    vm.archiveAll([1, 2]);
    expect(mails.value).toEqual([]);
    answer('POST /api/mails/1/archive', '');
    answer('POST /api/mails/2/archive', '', 500);
    expect(names(mails)).toBe('P2');
    expect(asked()).toEqual(['/api/mails']);
  },
  'Save once, without live queries'(run, vm) {
    const closeDialog = jasmine.createSpy();
    run({ closeDialog });
    vm.submit({});
    answer('POST /orders', ['An item is required'], 422);
    expect(vm.problems).toEqual(['An item is required']);
    expect(closeDialog).not.toHaveBeenCalled();
    [1, 2].forEach(() => vm.submit({ item: 'tea' }));
    expect(asked()).toEqual(['POST /orders']);
    answer('POST /orders', {}, 201);
    expect(closeDialog).toHaveBeenCalled();
  },
});

describeGuide('login.md', login, {
  'Reset what $qUtils holds'(run) {
    bootLive('app');
    const session = $injector.get('session');
    const logIn = (id) => (session.logIn({}), answer('POST /session', { id }));
    const [loadProfile, autosave] = run({}, '[loadProfile, autosave]');
    logIn(1);
    loadProfile();
    answer('/profile', 'of 1');
    autosave('draft of 1');
    session.logOut();
    answer('DELETE /session', '');
    logIn(2);
    tick(500);
    const profile = observe(loadProfile());
    expect(asked()).toEqual(['/profile']);
    answer('/profile', 'of 2');
    expect(profile().value.data).toBe('of 2');
  },
  'Live queries while nobody is logged in'(run, vm) {
    const session = { user: null };
    run({ session });
    expect(asked()).toEqual([]);
    session.user = {};
    answer('/api/inbox', 'mail');
    expect(vm.inbox.value).toBe('mail');
  },
  'If the API redirects to a login page'(run) {
    bootWith(
      run,
      {},
      config('$httpProvider', (provider) => provider.interceptors.push('loginPageAs401')),
    );
    const query = answered('/api/a', 'good');
    query.refresh();
    open()[0].answer('<html>', 200, 'Content-Type: text/html');
    expect(query.error.status).toBe(401);
    expect(query.value).toBe('good');
  },
  'With angular-http-auth'(run) {
    require('angular-http-auth');
    bootWith(angular.noop, {}, 'http-auth-interceptor');
    const save = $mutation(() => $http.put('/a'));
    save();
    answer('PUT /a', '', 401);
    run({ authService: $injector.get('authService') });
    digest();
    expect(save.pending).toBe(0);
  },
});

describeGuide('interceptors.md', interceptors, {
  'No error toast for an abort': [
    (run) => {
      const toast = jasmine.createSpy();
      const adding = config('$httpProvider', (provider) =>
        provider.interceptors.push('errorToasts'),
      );
      bootWith(run, {}, angular.module('toast', []).value('toast', toast).name, adding);
      ['/closed', '/lost'].forEach((url) => observe($httpOnce(url, { cancelOn: scope })));
      answer('/lost', null, -1);
      scope.$destroy();
      expect(asked()).toEqual([]);
      expect(toast).toHaveBeenCalledTimes(1);
    },
    (run) => {
      bootWith(run);
      live('/a').stop();
      expect(asked()).toEqual(['/a']);
      answer('/a', '');
    },
  ],
  'One toast for failed queries and mutations'(run) {
    const showToast = jasmine.createSpy();
    bootWith(run, { showToast });
    [1, 2].forEach(() => live('/a'));
    answer('/a', '', 500);
    expect(showToast).toHaveBeenCalledOnceWith('Could not load /a');
  },
  'No loading bar for a background refetch'(run) {
    const isIgnored = () => (digest(), $http.pendingRequests[0].ignoreLoadingBar);
    run();
    expect(isIgnored()).toBeUndefined();
    answer('/api/prices', []);
    pass(10000);
    expect(isIgnored()).toBeTrue();
  },
  'A spinner for the whole app'(run) {
    run();
    live('/a');
    expect(open().length).toBe(1);
    expect($rootScope.isBusy()).toBeTrue();
    answer('/a', '');
    expect($rootScope.isBusy()).toBeFalse();
  },
});

describeGuide('long-work.md', longWork, {
  'Upload two at a time'(run) {
    const result = observe(run({}, 'uploadAll([1, 2, 3])'));
    expect(asked().length).toBe(2);
    [500, 201, 201].forEach((status) => answer('POST /files', '', status));
    expect(result().reason.errors.length).toBe(1);
  },
});
