import { config, unmarked } from './modules';

// One injector for each spec, on mock time. Its services are live exports, set by `boot`.
export let $injector, $q, $rootScope, $http, $httpBackend, $timeout, $interval, $resource;
export let $qUtils, $httpOnce, $httpDelay, $emitter, $mockCrud, $query, $mutation;
/** What reached `$exceptionHandler`. A spec that expects something there takes it out. */
export let logged;
export let digests;

export const MINOR = angular.version.minor;

const realNow = Date.now;
let now;

export function boot(...modules) {
  const logErrors = config('$exceptionHandlerProvider', (provider) => provider.mode('log'));
  bootExactly('ngMock', logErrors, 'ngResource', 'qUtils.mock', ...modules);
}

export function bootExactly(...modules) {
  verifyAndClose();
  now = Date.UTC(2030, 0, 1);
  Date.now = () => now;
  $injector = angular.injector(['ng', ...unmarked(modules)], true);
  const get = (name) => ($injector.has(name) ? $injector.get(name) : undefined);
  [$q, $rootScope, $http, $httpBackend, $timeout, $interval, $resource] =
    '$q $rootScope $http $httpBackend $timeout $interval $resource'.split(' ').map(get);
  [$qUtils, $httpOnce, $httpDelay, $emitter, $mockCrud, $query, $mutation] =
    '$qUtils $httpOnce $httpDelay $emitter $mockCrud $query $mutation'.split(' ').map(get);
  logged = get('$exceptionHandler').errors ?? [];

  digests = 0;
  const { $digest } = $rootScope;
  $rootScope.$digest = function () {
    digests++;
    return $digest.call(this);
  };
}

export const digest = () => $rootScope.$digest();

/** Moves the clock and `$timeout`, but starts no digest of its own. */
export function tick(ms = 0) {
  now += ms;
  $injector.get('$browser').defer.flush(ms);
}

export function setClockBack(ms) {
  now -= ms;
}

export function pendingTimers() {
  tick();
  return $injector.get('$browser').deferredFns.length;
}

/** Drops the current app unchecked, after a failure that is already being reported. */
export function abandon() {
  $injector = undefined;
  Date.now = realNow;
}

export function verifyAndClose() {
  if (!$injector) return;
  try {
    digest();
    $httpBackend.verifyNoOutstandingExpectation();
    $httpBackend.verifyNoOutstandingRequest();
    if (pendingTimers()) throw new Error('A timer was left pending');
    const before = digests;
    $interval.flush(2 ** 31);
    if (digests > before) throw new Error('An interval was left pending');
    if (logged.length) throw new Error(`Logged: ${logged.flat().join('\n')}`);
  } finally {
    abandon();
  }
}

afterEach(verifyAndClose);
