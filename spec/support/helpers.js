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

/** A spec of something that older versions of AngularJS lack. docs/compatibility.md lists them. */
export function itSince(minor, name, spec) {
  it(name, () => (MINOR < minor ? pending(`needs AngularJS 1.${minor}`) : spec()));
}

export const HAS_XHR_STATUS = MINOR > 6 || (MINOR === 6 && angular.version.dot >= 6);

/** The `xhrStatus` that `$http` reports, which is none before 1.6.6. */
export const xhrStatus = (status) => (HAS_XHR_STATUS ? status : undefined);

/** Takes what has reached `$log.warn` out of the log. */
export const takeWarnings = () => $injector.get('$log').warn.logs.splice(0).flat();

/** Lets native promises and jQuery's, which use a timer, run. */
export const nextTask = () => new Promise((resolve) => setTimeout(resolve));

export const nested = (levels) => (levels ? { next: nested(levels - 1) } : 'leaf');

export const canceledError = () => new $qUtils.CanceledError();
