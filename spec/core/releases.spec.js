import pkg from '../../package.json';
import { withDecorator, withValue } from '../support/modules';

const USES = {
  'qUtils.query': (get) => get('$query'),
  'qUtils.persist': (get) => get('$httpPersist'),
  'qUtils.mock': (get) => get('$mockCrud'),
  'qUtils.devtools': () => {},
};

describe('entries from different releases', () => {
  const message = (entry, release, main) =>
    `[$qUtils:version] ${entry} is from release ${release}, but qUtils is from ${main}. Load all files from one release`;
  const start = (...modules) => angular.injector(['ng', 'ngMock', ...modules], true).get;

  for (const [entry, use] of Object.entries(USES)) {
    it(`are named when ${entry} meets another main entry`, () => {
      const other = withDecorator('$qUtilsInternals', (internals) => ({
        ...internals,
        release: '9.0.0',
      }));
      expect(() => use(start(entry, other))).toThrowError(message(entry, pkg.version, '9.0.0'));
    });
  }

  it('are named when the main entry is from before there was a check', () => {
    expect(() =>
      start('qUtils.query', withValue('$qUtilsInternals', undefined))('$query'),
    ).toThrowError(message('qUtils.query', pkg.version, '1.0.0'));
  });

  for (const service of ['$qUtilsCache', '$qUtilsWire']) {
    it(`are named when an entry from before there was a check injects ${service}`, () => {
      expect(() => start('qUtils')(service)).toThrowError(
        message('An entry', '1.0.0', pkg.version),
      );
    });
  }
});
