import * as app from './app';
import { bootLive, scope } from './live';

/**
 * A spec for each example of a page, which fails if the example has no check. `checks` has, under
 * each heading, one function for each example there. It gets `run(names, then)`, which runs the
 * example with those names and the services, then the expression `then`, and gives the last value.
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
      });
    });

    it('each heading that has a check', () => {
      expect(Object.keys(checks)).toEqual([...new Set(examples.map(({ heading }) => heading))]);
    });
  });
}
