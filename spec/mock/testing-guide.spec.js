import testing from '../../docs/guides/testing.md?examples';
import { describeGuide } from '../support/examples';

describe('the testing guide:', () => {
  // The page's specs run in the injector of angular-mocks, which the shared check does not see.
  afterEach(() => angular.mock.inject(['$log', ($log) => expect($log.warn.logs).toEqual([])]));

  describeGuide('testing.md', testing, {
    'Setting up'(run) {
      const module = {};
      run({ module });
      const { files } = module.exports({ set: angular.identity });
      const { exports } = require('../../package.json');
      const entries = Object.values(exports).map((each) =>
        each.require?.default.replace('.cjs', '.js'),
      );
      const ours = files
        .flatMap((file) => file.split('angularjs-q-utils')[1] ?? [])
        .map((file) => `.${file}`);
      expect(entries).toEqual(jasmine.arrayContaining(ours));
      expect(ours[0]).toBe(entries[0]);
    },
  });
});
