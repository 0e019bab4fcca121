import defaults from '../../docs/defaults.md?examples';
import rules from '../../docs/rules.md?examples';
import { $http, $httpOnce, $q, $resource, digest, tick } from '../support/app';
import { bootWith, describeExamples } from '../support/examples';
import { answer, asked, fire, scope } from '../support/live';

describeExamples('defaults.md', defaults, {
  'ttl has two meanings'(run) {
    $httpOnce.put('/rates', 'old');
    tick(60000);
    expect(run().value).toBe('old');
    expect($httpOnce.peek('/rates', { ttl: 60000 })).toBeUndefined();
    answer('/rates', 'new');
  },
  '$httpOnce caches for ever, even after a write'(run) {
    bootWith(run);
    ['/a', '/b'].forEach((url) => $httpOnce.put(url, 1));
    $http.put('/a');
    answer('PUT /a', '');
    expect($httpOnce.peek('/a')).toBeUndefined();
    tick(60000);
    expect($httpOnce.peek('/b')).toBeUndefined();
  },
  'Callers share one object'(run, vm) {
    run();
    answer('/persons/1', { name: 'Ada' });
    vm.draft.name = 'Edited';
    expect($httpOnce.peek('/persons/1').name).toBe('Ada');
  },
  'A query refetches on focus'(run) {
    run();
    answer('/terms', '');
    tick(60000);
    ['focus', 'online'].forEach(fire);
    expect(asked()).toEqual([]);
  },
  'Failures are not logged, and not retried'(run, vm) {
    run();
    for (const wait of [1000, 2000, 0]) {
      expect(vm.hasFailed()).toBeFalse();
      answer('/persons', '', 500);
      tick(wait);
    }
    expect(vm.hasFailed()).toBeTrue();
  },
});

describeExamples('rules.md', rules, {
  Promises(run) {
    const show = jasmine.createSpy();
    run({
      show,
      User: $resource('/user'),
      fetch: (url) => ({ then: $q.when(url).then.bind($q.when(url)) }),
    });
    answer('/user', {});
    expect(show.calls.argsFor(0)[0].slice(1)).toEqual(['/tags', 42]);
  },
  Tasks(run) {
    run();
    expect(asked()).toEqual(['/report']);
    scope.$destroy();
    expect(asked()).toEqual([]);
  },
  cancelOn(run, vm) {
    run();
    digest();
    vm.cancel();
    expect(asked()).toEqual([]);
  },
  'Comparing by content'(run) {
    expect(run({ search: angular.noop })).toBeTrue();
  },
});
