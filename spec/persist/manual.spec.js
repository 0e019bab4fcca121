import examples from '../../docs/persist.md?examples';
import { $injector, tick } from '../support/app';
import { describeExamples } from '../support/examples';
import { observe } from '../support/helpers';
import { answer, answered, asked, bootLive, live } from '../support/live';
import { config, withValue } from '../support/modules';
import { slowStorage, webStorage } from '../support/storages';

// A real channel would outlive the spec.
const withoutChannel = withValue('$window', { document, history, location, navigator });

describeExamples('persist.md', examples, {
  $httpPersist(run) {
    const app = angular.module('persisting', ['qUtils.persist']);
    run({ app, localStorage: webStorage() });
    const load = (id) => bootLive(withoutChannel, withValue('session', { user: { id } }), app.name);
    load(1);
    answered('/api/persons', ['hers']);
    load(1);
    expect(live('/api/persons').value).toEqual(['hers']);
    load(2);
    expect(live('/api/persons').value).toBeUndefined();

    const channel = { close() {} };
    const location = { href: '/', reload: jasmine.createSpy() };
    const BroadcastChannel = jasmine.createSpy().and.returnValue(channel);
    const $window = withValue('$window', {
      document,
      history,
      location,
      navigator,
      BroadcastChannel,
    });
    bootLive($window, withValue('session', {}), app.name);
    channel.onmessage({ data: { type: 'clear' } });
    expect(location.reload).toHaveBeenCalledTimes(1);
  },
  IndexedDB(run) {
    const localforage = slowStorage();
    function load() {
      bootLive(withoutChannel, 'qUtils.persist');
      return run({ localforage, $httpPersist: $injector.get('$httpPersist') }, 'rates');
    }
    load()();
    localforage.flush();
    answer('/api/rates', 'old');
    localforage.flush();

    const rates = load();
    tick(60000);
    const result = observe(rates());
    expect(asked()).toEqual([]);
    localforage.flush();
    answer('/api/rates', null, -1);
    expect(result()).toEqual({ value: 'old' });
  },
  'Logging in and out'(run) {
    const channel = { close() {} };
    const $window = { location: { reload: jasmine.createSpy() } };
    spyOn(window, 'BroadcastChannel').and.returnValue(channel);
    bootLive('qUtils.persist');
    run({ $window, $httpPersist: $injector.get('$httpPersist') });
    channel.onmessage({ data: { type: 'clear' } });
    expect($window.location.reload).toHaveBeenCalledTimes(1);
  },
  'In specs'(run) {
    let $provide;
    bootLive(
      'qUtils.persist',
      config('$provide', (given) => ($provide = given)),
    );
    run({ angular: { mock: { module: (configure) => configure($provide) } } });
    const { ready, stop } = $injector.get('$httpPersist')({ storage: 'never looked at' });
    stop();
    expect(observe(ready)()).toEqual({ value: undefined });
  },
});
