import comingFrom from '../../docs/coming-from.md?examples';
import emitter from '../../docs/emitter.md?examples';
import httpDelay from '../../docs/http-delay.md?examples';
import httpOnce from '../../docs/http-once.md?examples';
import { $http, $httpOnce, tick } from '../support/app';
import { describeExamples } from '../support/examples';
import { observe } from '../support/helpers';
import { answer, asked, bootLive, scope, sent } from '../support/live';
import { config } from '../support/modules';

describeExamples('http-once.md', httpOnce, {
  $httpOnce(run) {
    const results = [run(), run()].map(observe);
    answer('/config', { result: { types: [1] } });
    expect(results.map((read) => read().value)).toEqual([[1], [1]]);
  },
  'The same request'(run) {
    const session = { user: { id: 1 } };
    run({ session });
    $httpOnce.put('/me', 'Ada');
    session.user = null;
    expect([$httpOnce.stats().size, $httpOnce.peek('/me')]).toEqual([1, undefined]);
  },
  'In an outage'(run) {
    $httpOnce.put('/rates', 'old');
    tick(60000);
    const result = observe(run());
    answer('/rates', '', 503);
    expect(result()).toEqual({ value: 'old' });
  },
  'Aborts and error toasts': [
    (run) => {
      const toast = jasmine.createSpy();
      const app = run({ app: angular.module('toasting', []).value('toast', toast) });
      bootLive(
        app.name,
        config('$httpProvider', ({ interceptors }) => interceptors.push('errorToasts')),
      );
      ['/closed', '/lost'].forEach((url) => observe($httpOnce(url, { cancelOn: scope })));
      answer('/lost', null, -1);
      scope.$destroy();
      expect(asked()).toEqual([]);
      expect(toast).toHaveBeenCalledTimes(1);
    },
    (run) => {
      run();
      scope.$destroy();
      answer('/report', 'R');
      expect($httpOnce.peek('/report')).toBe('R');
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
});

describeExamples('emitter.md', emitter, {
  $emitter(run, vm) {
    vm.items = [];
    const events = run({ item: 'first' }, 'events');
    scope.$destroy();
    events.emit('added', 'late');
    expect(vm.items).toEqual(['first']);
  },
});

describeExamples('coming-from.md', comingFrom, {
  'cache: true'(run) {
    run({ show: angular.noop });
    expect(asked()).toEqual(['/config', '/config']);
    sent().forEach((request) => request.answer(''));
    run({ show: angular.noop });
    expect(asked()).toEqual([]);
  },
});
