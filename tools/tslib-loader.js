const esbuild = require('esbuild');

/** What TypeScript calls for the syntax that `src` may use. Any other helper fails the build. */
const HELPERS = ['__assign', '__extends', '__rest', '__spreadArray'];

/** Cuts tslib down to those helpers. Only a minifier would drop the rest, which is 17 kB a file. */
module.exports = function tslibLoader() {
  const contents = `export { ${HELPERS.join()} } from ${JSON.stringify(this.resourcePath)};`;
  return esbuild.buildSync({
    stdin: { contents, resolveDir: this.context },
    absWorkingDir: this.rootContext,
    bundle: true,
    format: 'esm',
    target: 'es5',
    write: false,
  }).outputFiles[0].text;
};
