import { $injector, $q, $qUtils, digest, logged, MINOR } from './app';

export const PENDING = 'pending';
export const CANCELED = { reason: jasmine.objectContaining({ name: 'CanceledError' }) };

/** Handles a promise, and gives a function that digests and tells its outcome so far. */
export function observe(promise) {
  let outcome = PENDING;
  const read = () => (digest(), outcome);
  read.progress = [];
  promise.then(
    (value) => (outcome = { value }),
    (reason) => (outcome = { reason }),
    (progress) => read.progress.push(progress),
  );
  return read;
}

export const outcomeOf = (promise) => observe(promise)();

/** A task that the spec settles by hand, through `task.runs`. */
export function manualTask() {
  const task = (...args) => {
    const { promise, resolve, reject, notify } = $q.defer();
    const context = args.at(-1);
    task.runs.push({
      args,
      context,
      notify,
      resolve: (value) => (resolve(value), digest()),
      reject: (reason) => (reject(reason), digest()),
      get told() {
        return context.signal.aborted;
      },
    });
    return promise;
  };
  task.runs = [];
  return task;
}

export const throwing = (error) => () => {
  throw error;
};

export function expectBadArgument(call, text) {
  expect(call).toThrowMatching(
    (error) => error instanceof TypeError && error.message.startsWith('[$qUtils:badarg] '),
  );
  expect(call).toThrowError(
    text instanceof RegExp ? text : new RegExp(text.replace(/\W/g, '\\$&')),
  );
}

/** Takes the reports of unhandled rejections out of the log. AngularJS makes none before 1.6. */
export function expectUnhandled(count) {
  digest();
  const reports = logged.splice(0).map((entry) => [entry].flat().at(-1));
  expect(reports).toEqual(
    Array(MINOR >= 6 ? count : 0).fill(jasmine.stringMatching(/^Possibly unhandled/)),
  );
}

/** A spec of something that older versions of AngularJS lack. */
export function itSince(minor, name, spec) {
  it(name, () => (MINOR < minor ? pending(`needs AngularJS 1.${minor}`) : spec()));
}

export const isSince = (minor, dot) =>
  MINOR === minor ? angular.version.dot >= dot : MINOR > minor;

export const HAS_XHR_STATUS = isSince(6, 6);

/** Skips a spec on 1.6.6 to 1.6.9, whose backend calls a timeout an abort, and whose mock the reverse. */
export function needsTrueXhrStatus() {
  if (HAS_XHR_STATUS && !isSince(6, 10)) pending('needs AngularJS 1.6.10');
}

/** The `xhrStatus` that `$http` reports, which is none before 1.6.6. */
export const xhrStatus = (status) => (HAS_XHR_STATUS ? status : undefined);

/** Takes what has reached `$log.warn` out of the log. */
export const takeWarnings = () => $injector.get('$log').warn.logs.splice(0).flat();

/** Lets native promises and jQuery's, which use a timer, run. */
export const nextTask = () => new Promise((resolve) => setTimeout(resolve));

export const nested = (levels) => (levels ? { next: nested(levels - 1) } : 'leaf');

export const canceledError = () => new $qUtils.CanceledError();
