/** A new app on the real browser services. Its digests run only when the benchmark asks. */
export function createApp(...modules) {
  const injector = angular.injector(['ng', 'qUtils', 'angular-q-limit', ...modules], true);
  const names = [
    '$q',
    '$http',
    '$rootScope',
    '$qUtils',
    '$httpOnce',
    '$emitter',
    '$query',
    '$mutation',
    '$resource',
    '$httpPersist',
  ];
  return Object.fromEntries(names.filter(injector.has).map((name) => [name, injector.get(name)]));
}

export const range = (count) => Array.from({ length: count }, (_, index) => index);

export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** Runs `start` in a digest, and gives the value that its promise has by the end of it. */
export function inDigest($rootScope, start) {
  let result;
  $rootScope.$apply(() => start().then((value) => (result = value)));
  return result;
}
