import comingFrom from '../../docs/coming-from.md?examples';
import emitter from '../../docs/emitter.md?examples';
import httpDelay from '../../docs/http-delay.md?examples';
import httpOnce from '../../docs/http-once.md?examples';
import { $http, $httpOnce, digest, tick } from '../support/app';
import { describeExamples } from '../support/examples';
import { observe } from '../support/helpers';
import { answer, asked, bootLive, scope, sent } from '../support/live';

describeExamples('http-once.md', httpOnce, {
  $httpOnce(run) {
    const results = [run(), run()].map(observe);
    answer('/config', { result: { types: [1] } });
    expect(results.map((read) => read().value)).toEqual([[1], [1]]);
  },
  Options(run) {
    $httpOnce.put('/other', 'old', { key: 'this year' });
    const result = observe(run({ showDownload() {}, showUpload() {} }));
    answer('POST /reports/search', 'new');
    expect(result()).toEqual({ value: 'new' });
  },
  'In an outage'(run) {
    $httpOnce.put('/rates', 'old');
    tick(60000);
    const result = observe(run());
    answer('/rates', '', 503);
    expect(result()).toEqual({ value: 'old' });
  },
  'The same request'(run) {
    const session = { user: { id: 1 } };
    run({ session });
    $httpOnce.put('/me', 'Ada');
    session.user = null;
    expect([$httpOnce.stats().size, $httpOnce.peek('/me')]).toEqual([1, undefined]);
  },
  Members(run, vm) {
    run();
    answer('/persons', [], 200, 'X-Total-Count: 7');
    expect(vm).toEqual({ total: '7', person: { id: 1, name: 'Ada' } });
  },
  'Matching URLs': [
    (run) => {
      const kept = ['/a', '/persons2', '/persons.json', 'https://api.example.com/persons'];
      const urls = ['/persons/1', '/a?lang=en', '/a/count', ...kept];
      urls.forEach((url) => $httpOnce.put(url, 1));
      run();
      expect(urls.filter((url) => $httpOnce.peek(url))).toEqual(kept);
    },
    (run) => {
      const urls = ['persons/1', 'teams?q=a', 'tags'].map(
        (path) => `https://api.example.com/api/${path}`,
      );
      urls.forEach((url) => $httpOnce.put(url, 1));
      run();
      expect(urls.filter((url) => $httpOnce.peek(url))).toEqual([
        'https://api.example.com/api/tags',
      ]);
    },
  ],
  Provider(run) {
    bootLive(run({ app: angular.module('configured', []) }).name);
    ['/a', '/b'].forEach((url) => $httpOnce.put(url, 1));
    $http.put('/a');
    answer('PUT /a', '');
    expect([
      $httpOnce.peek('/a'),
      $httpOnce.peek('/b'),
      (tick(300000), $httpOnce.peek('/b')),
    ]).toEqual([undefined, 1, undefined]);
  },
  'Invalidating after a write'(run) {
    bootLive(run({ app: angular.module('configured', []) }).name);
    const urls = ['/drafts', '/feed', '/articles?favorited=ann', '/tags'];
    urls.forEach((url) => $httpOnce.put(url, 1));
    for (const url of ['/drafts', '/posts/a/favorite']) {
      $http.post(url);
      answer(`POST ${url}`, '');
    }
    expect(urls.filter((url) => $httpOnce.peek(url))).toEqual(['/drafts', '/tags']);
  },
  'When cache: true is enough'(run) {
    [1, 2].forEach(() => run());
    expect(asked()).toEqual(['/help.html']);
    answer('/help.html', '');
  },
});

describeExamples('http-delay.md', httpDelay, {
  $httpDelay(run) {
    // AngularJS 1.4 would discard the decorator with the backend that it replaces.
    const { get } = angular.injector(['ng', 'ngMock', 'qUtils'], true);
    const show = jasmine.createSpy();
    run({ $httpDelay: get('$httpDelay') });
    get('$httpBackend').expectGET('/a').respond('A');
    get('$http').get('/a').then(show);
    get('$httpBackend').flush();
    expect([99, 501].map((ms) => (get('$timeout').flush(ms), show.calls.count()))).toEqual([0, 1]);
  },
  Settings(run) {
    const $httpDelay = angular.injector(['ng', 'ngMock', 'qUtils'], true).get('$httpDelay');
    expect(run({ $httpDelay }, 'setting')({ data: '0123456789' })).toBe(101);
    expect($httpDelay.get()).toBeUndefined();
  },
});

describeExamples('emitter.md', emitter, {
  $emitter: [
    (run, vm) => {
      vm.items = [];
      const events = run({ item: 'first' }, 'events');
      scope.$destroy();
      events.emit('added', 'late');
      expect(vm.items).toEqual(['first']);
    },
    (run) => {
      const [log, showTip, closeDialog] = [1, 2, 3].map(() => jasmine.createSpy());
      run({ log, showTip, closeDialog });
      digest();
      expect(log.calls.allArgs()).toEqual([['Saved 1'], ['saved'], [0]]);
      expect(showTip).toHaveBeenCalledTimes(1);
      expect(closeDialog).toHaveBeenCalledOnceWith({ id: 1 });
    },
  ],
});

describeExamples('coming-from.md', comingFrom, {
  'cache: true'(run) {
    run({ show: angular.noop });
    expect(asked()).toEqual(['/config', '/config']);
    sent().forEach((request) => request.answer(''));
    run({ show: angular.noop });
    expect(asked()).toEqual([]);
  },
  'angular-cache'(run, vm) {
    run({ settings: 'dark' });
    expect(vm.settings).toBe('dark');
  },
  'TanStack Query'(run, vm) {
    run();
    expect(asked()).toEqual([]);
    vm.id = 1;
    answer('/todos/1', 'T');
    expect(vm.todo.value).toBe('T');
  },
});
