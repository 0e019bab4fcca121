const path = require('node:path');
const MinimizerPlugin = require('minimizer-webpack-plugin');
const { NormalModule } = require('webpack');
const { ENTRIES } = require('./tools/entries');
const { pluralizeLicence } = require('./tools/pluralize-licence');
const { privateQueryNames } = require('./tools/private-query-names');

/** Swaps its UMD wrapper for an export, or tools take its `module.exports` for our CommonJS file's. */
function unwrapPluralize(compiler) {
  const UMD = /^[^]*?\}\)\(this, (function \(\) \{[^]*\})\);\s*$/;
  compiler.hooks.compilation.tap('unwrapPluralize', (compilation) => {
    NormalModule.getCompilationHooks(compilation).processResult.tap(
      'unwrapPluralize',
      (result, { resource }) =>
        resource === require.resolve('pluralize')
          ? [String(result[0]).replace(UMD, 'export default ($1)();')]
          : result,
    );
  });
}

/** webpack's own minifier writes a little less, but leaves whole functions out of the source map. */
function terser({ include, exclude, mangle = true }) {
  return new MinimizerPlugin({
    include,
    exclude,
    minify: MinimizerPlugin.terserMinify,
    minimizerOptions: {
      ecma: 5,
      mangle,
      compress: {
        passes: 2,
        // A function that is inlined has no frame in a stack trace.
        inline: false,
        // These only describe an argument, so an entry can drop the checks that it does not use.
        pure_funcs: ['kind', 'either'],
      },
    },
    extractComments: false,
  });
}

/** Properties are renamed in the query entry alone, and only those that no other code knows. */
function minimizers() {
  const queryFile = /^q-utils-query\./;
  const regex = new RegExp(`^(${privateQueryNames().join('|')})$`);
  return [
    terser({ exclude: queryFile }),
    terser({ include: queryFile, mangle: { properties: { regex } } }),
  ];
}

/** One format of every entry. `angular` and `main` say where those are found at run time. */
function format({ extension, type, angular, main, minimize = false }) {
  return {
    name: extension,
    mode: 'production',
    target: ['web', type === 'module' ? 'es2015' : 'es5'],
    entry: Object.fromEntries(
      Object.entries(ENTRIES).map(([name, folder]) => [
        name,
        path.join(__dirname, 'src', folder, 'index.ts'),
      ]),
    ),
    // The package holds the TypeScript once, in the maps of the minified files. The other files are
    // readable, and do not link to their maps, since a debugger would look for the source in vain.
    devtool: minimize ? 'source-map' : 'hidden-nosources-cheap-module-source-map',
    output: {
      path: path.join(__dirname, 'dist'),
      filename: `[name].${extension}`,
      library: type && { type },
      module: type === 'module',
      devtoolModuleFilenameTemplate: ({ resourcePath }) =>
        resourcePath.replace(/^\.\/src\//, '../src/'),
    },
    // webpack's warning of size would fire for the readable files. A package spec has the limits.
    performance: false,
    experiments: { outputModule: type === 'module' },
    externals: { angular, '../index': main },
    resolve: { extensions: ['.ts'] },
    module: {
      parser: { javascript: { exportsPresence: 'error' } },
      rules: [
        { test: /\.ts$/, loader: 'ts-loader', options: { transpileOnly: true } },
        { test: /tslib\.es6\.mjs$/, loader: path.join(__dirname, 'tools/tslib-loader.js') },
      ],
    },
    optimization: { minimize, minimizer: minimize ? minimizers() : [] },
    plugins: [unwrapPluralize, pluralizeLicence(/^q-utils-mock\./)],
  };
}

// On a page, AngularJS itself reports a missing `qUtils` module.
const scriptTag = { angular: 'var window.angular', main: 'var undefined' };

module.exports = [
  format({ ...scriptTag, extension: 'js' }),
  format({ ...scriptTag, extension: 'min.js', minimize: true }),
  format({
    extension: 'cjs',
    type: 'commonjs-static',
    angular: 'commonjs angular',
    main: 'commonjs ./q-utils.cjs',
  }),
  format({
    extension: 'mjs',
    type: 'module',
    angular: 'module angular',
    main: 'module ./q-utils.mjs',
  }),
];
