import * as app from './app';
import { takeWarnings } from './helpers';
import { bootLive, scope } from './live';

/** Such an example needs nothing around it: it adds to a module, or is a spec. */
const isWhole = ({ code }) => /^(angular\s*\.module\(|describe\()/.test(code);

/** Fails the spec if the library has warned of a mistake in the app's code. */
export function verifyNoMistake() {
  app.digest();
  const mistakes = takeWarnings().filter((text) => /^\[\$qUtils:(slip|unknown)\]/.test(text));
  if (mistakes.length) fail(mistakes.join('\n'));
}

/**
 * A spec for each example of a page, which fails if the example has no check. `checks` has, under
 * each heading, one function for each example there. It gets `run(names, then)`, which runs the
 * example with those names and the services, then the expression `then`, and returns the last value.
 */
export function describeExamples(page, examples, checks) {
  describe(`the example in ${page} under`, () => {
    beforeEach(() => bootLive());
    afterEach(() => scope.$destroy());

    examples.forEach((example) => {
      const { heading, code } = example;
      const place = examples.filter((each) => each.heading === heading).indexOf(example);
      it(`${heading}${place ? `, number ${place + 1}` : ''}`, () => {
        const vm = {};
        const run = (names, then = '') =>
          new Function('names', 'code', 'with (names) return eval(code)')(
            { ...app, $scope: scope, vm, ...names },
            code + then,
          );
        [checks[heading]].flat()[place](run, vm);
        verifyNoMistake();
      });
    });

    it('each heading that has a check', () => {
      expect(Object.keys(checks)).toEqual([...new Set(examples.map(({ heading }) => heading))]);
    });
  });
}

/** The same, but whole examples run at once: their specs join the suite, and recipes.spec.js uses their modules. */
export function describeGuide(page, examples, checks) {
  examples.filter(isWhole).forEach(({ code }) => new Function(code)());
  describeExamples(
    page,
    examples.filter((example) => !isWhole(example)),
    checks,
  );
}

/** Runs an example that configures `app`, and starts that app. */
export function bootWith(run, names, ...modules) {
  const module = angular.module('example', []);
  run({ app: module, ...names });
  bootLive(module.name, ...modules);
}
