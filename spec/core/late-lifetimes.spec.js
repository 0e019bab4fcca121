import {
  $emitter,
  $interval,
  $qUtils,
  $rootScope,
  boot,
  digest,
  pendingTimers,
} from '../support/app';
import { CANCELED, manualTask, observe, PENDING } from '../support/helpers';

describe('work that starts while its scope is being destroyed', () => {
  beforeEach(() => boot());

  // Each gives the scope to tie the work to, the one whose handler starts it, and the one to destroy.
  const places = {
    "the scope's own handler": (scope) => [scope, scope, scope],
    "a child's handler": (scope) => [scope, scope.$new(), scope],
    "a later sibling's handler": (scope) => [scope.$new(), scope.$new(), scope],
    "an isolate scope's own handler": (scope) => {
      const isolate = scope.$new(true);
      return [isolate, isolate, scope];
    },
  };
  const ways = {
    'in a digest': (destroy) => $rootScope.$apply(destroy),
    'in a watcher': (destroy) => $rootScope.$watch(angular.noop, destroy),
    'outside a digest': (destroy) => destroy(),
  };

  for (const [place, arrange] of Object.entries(places)) {
    for (const [way, perform] of Object.entries(ways)) {
      it(`from ${place}, ${way}, is cancelled by the next digest`, () => {
        const [cancelOn, starter, doomed] = arrange($rootScope.$new());
        const task = manualTask();
        const emitter = $emitter();
        let results;
        starter.$on('$destroy', () => {
          emitter.on('a', fail, { cancelOn });
          results = [
            $qUtils.poll(task, { interval: 10, cancelOn }).promise,
            $qUtils.delay(10, { cancelOn }),
            $qUtils.try(() => 'too late', { cancelOn }),
          ].map(observe);
        });
        perform(() => doomed.$destroy());
        digest();
        expect([emitter.listenerCount('a'), task.runs.every(({ told }) => told)]).toEqual([
          0,
          true,
        ]);
        expect([results.map((read) => read()), pendingTimers()]).toEqual([
          Array(3).fill(CANCELED),
          0,
        ]);
      });
    }
  }

  it('starts no further task, even if the handler ran a digest of its own', () => {
    const cancelOn = $rootScope.$new();
    let result;
    cancelOn.$on('$destroy', () => {
      result = observe($qUtils.poll(fail, { interval: 10, immediate: false, cancelOn }).promise);
      digest();
    });
    cancelOn.$destroy();
    $interval.flush(10);
    expect(result()).toEqual(CANCELED);
  });

  it('goes on if it is tied to a parent that stays', () => {
    const cancelOn = $rootScope.$new();
    const child = cancelOn.$new();
    let result;
    child.$on('$destroy', () => (result = observe($qUtils.try(manualTask(), { cancelOn }))));
    child.$destroy();
    expect(result()).toBe(PENDING);
  });
});
