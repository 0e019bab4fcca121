import fc from 'fast-check';
import { abandon, digest, verifyAndClose } from '../support/app';

export function ensure(condition, problem) {
  if (!condition) throw new Error(problem);
}

export function ensureEqual(actual, expected, what) {
  const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  ensure(got === wanted, `${what}: got ${got}, wanted ${wanted}`);
}

/** One of `items` by any number, or `undefined` when there is none. */
export const pick = (items, number) => items[number % items.length];

/** One of the names in `weights`, each as often as its weight says. */
export const byWeight = (weights) =>
  fc.oneof(
    ...Object.entries(weights).map(([name, weight]) => ({ arbitrary: fc.constant(name), weight })),
  );

export function expectToHold(property, numRuns = SETTINGS.schedules) {
  expect(() =>
    fc.assert(property, { seed: SETTINGS.seed, numRuns, includeErrorInReport: true }),
  ).not.toThrow();
}

/**
 * A spec that plays random schedules against a world. `createWorld(schedule, variant)` boots an app
 * and gives `{ steps, check, finish }`, where each step takes two small numbers. A step named in
 * `reentrant` may be held back until the world next calls `schedule.insideCallback()`. After each
 * schedule, nothing may have been logged and no timer or request may be left.
 */
export function itHoldsFor(name, { weights, reentrant }, createWorld) {
  const step = fc.record({
    name: byWeight(weights),
    a: fc.nat(11),
    b: fc.nat(11),
    inside: fc.boolean(),
  });

  function play(variant, steps) {
    const heldBack = [];
    const errors = [];
    const perform = ({ name, a, b }) => world.steps[name](a, b);
    // The library turns a throw inside a callback into a rejection, which would hide it.
    const recording =
      (fn) =>
      (...args) => {
        try {
          return fn(...args);
        } catch (error) {
          errors.push(error);
        }
      };
    const insideCallback = recording(() => heldBack.length && perform(heldBack.shift()));
    const world = createWorld({ insideCallback, recording }, variant);
    const settleAndCheck = () => {
      digest();
      if (errors.length) throw errors[0];
      world.check();
    };

    for (const each of steps) {
      if (each.inside && reentrant.includes(each.name)) heldBack.push(each);
      else perform(each);
      settleAndCheck();
    }
    heldBack.length = 0;
    world.finish();
    settleAndCheck();
    verifyAndClose();
  }

  it(name, () => {
    const property = fc
      .property(fc.nat(11), fc.array(step, { maxLength: 40, size: 'max' }), play)
      .afterEach(abandon);
    expectToHold(property);
  });
}

/** Notes a promise's outcome on `record`, and gives the schedule its turn inside the handler. */
export function follow(record, promise, schedule, onSettled = () => {}) {
  const settle = schedule.recording((outcome) => {
    record.actual = outcome;
    onSettled(record);
    schedule.insideCallback();
  });
  promise.then(
    (value) => settle({ value }),
    (reason) => settle({ reason: reason.name ?? reason.status ?? reason }),
  );
  return record;
}

export const CANCELED = { reason: 'CanceledError' };
