// What the specs need in order to run on AngularJS 1.3. It changes nothing that the library uses.
import { MINOR } from './app';

const TRACKED_OPTIONS = 'an ng-options that follows $$hashKey';

/** The names of the specs that 1.3 skips, each with the feature that it lacks. */
const NEEDS = {
  'keep a selection of ng-options': TRACKED_OPTIONS,
  'stays selected in ng-options, and reaches the model': TRACKED_OPTIONS,
  'take the brackets of $httpParamSerializerJQLike': '$httpParamSerializerJQLike',
  'through a load that waits first': '$timeout without a function',
};

function skipSpecsOfLaterFeatures() {
  const defineSpec = window.it;
  const names = [];
  window.it = (name, ...rest) => {
    names.push(name);
    if (!Object.hasOwn(NEEDS, name)) return defineSpec(name, ...rest);
    return defineSpec(name, () => pending(`needs ${NEEDS[name]}, of AngularJS 1.4`));
  };

  // With `SPEC`, only some of the files are loaded.
  if (SETTINGS.spec) return;
  describe('the list of specs that AngularJS 1.3 skips', () => {
    it('names exactly one spec in each entry', () => {
      const countOf = (name) => names.filter((each) => each === name).length;
      expect(Object.keys(NEEDS).filter((name) => countOf(name) !== 1)).toEqual([]);
    });
  });
}

/** The manual's specs pass arrow functions to ngMock, and 1.3 cannot read their parameters. */
function annotateArrowFunctions() {
  function annotated(block) {
    const [, parameters] = (angular.isFunction(block) && /^\(([^)]+)\) =>/.exec(block)) || [];
    if (parameters)
      block.$inject = parameters.match(/[\w$]+/g).map((name) => name.replace(/^_(.+)_$/, '$1'));
    return block;
  }
  for (const name of ['inject', 'module']) {
    const original = angular.mock[name];
    window[name] = angular.mock[name] = (...blocks) => original(...blocks.map(annotated));
  }
}

if (MINOR === 3) {
  skipSpecsOfLaterFeatures();
  annotateArrowFunctions();
}
