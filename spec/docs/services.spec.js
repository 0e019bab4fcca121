import comingFrom from '../../docs/coming-from.md?examples';
import emitter from '../../docs/emitter.md?examples';
import httpDelay from '../../docs/http-delay.md?examples';
import httpOnce from '../../docs/http-once.md?examples';
import { $http, $httpOnce, tick } from '../support/app';
import { describeExamples } from '../support/examples';
import { observe } from '../support/helpers';
import { answer, asked, bootLive, scope, sent } from '../support/live';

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
