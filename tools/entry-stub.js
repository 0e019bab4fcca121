const path = require('node:path');
const { exports: EXPORTS } = require('../package.json');

/**
 * The `package.json` of an entry's top-level folder. It repeats the entry's `exports` for tools
 * that do not read those: webpack 4, browserify, and TypeScript with `moduleResolution: node`.
 */
module.exports = function entryStub(folder) {
  const { import: esModule, require: commonJs } = EXPORTS[`./${folder}`];
  const fromFolder = (file) => path.posix.join('..', file);
  return {
    private: true,
    main: fromFolder(commonJs.default),
    module: fromFolder(esModule.default),
    // No such file exists: `typesVersions` redirects only a path within the folder.
    types: 'index.d.ts',
    typesVersions: {
      '<4.7': { '*': [fromFolder(commonJs.types.replace('/types/', '/types-3.9/'))] },
      '*': { '*': [fromFolder(commonJs.types)] },
    },
  };
};
