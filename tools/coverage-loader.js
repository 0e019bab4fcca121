const { createInstrumenter } = require('istanbul-lib-instrument');

/** Instruments what ts-loader gives, keeping its source map so that coverage maps to TypeScript. */
module.exports = function coverageLoader(source, sourceMap) {
  const instrumenter = createInstrumenter({ esModules: true, produceSourceMap: true });
  const code = instrumenter.instrumentSync(source, this.resourcePath, sourceMap);
  this.callback(null, code, instrumenter.lastSourceMap());
};
