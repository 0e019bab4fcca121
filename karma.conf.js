const path = require('node:path');
const webpack = require('webpack');
const { createTestServer } = require('./spec/support/server');
const { findBrowser, FLAGS } = require('./tools/browser');
const { ENTRIES } = require('./tools/entries');

// docs/architecture.md describes these.
const {
  ANGULAR = '1.8',
  FIREFOX,
  JQUERY,
  MINIFIED,
  NO_PROPERTIES,
  SPEC = '',
  SCHEDULES = '200',
  SEED = '1',
} = process.env;

const angularFiles = ['angular', 'angular-resource', 'angular-mocks'].map(
  (name) => `node_modules/${ANGULAR === '1.8' ? name : `${name}-${ANGULAR}`}/${name}.js`,
);
const libraryFiles = MINIFIED
  ? Object.keys(ENTRIES).map((name) => `dist/${name}.min.js`)
  : ['spec/support/source.js'];
const withCoverage = !MINIFIED && !SPEC;

module.exports = async (config) => {
  if (!FIREFOX) process.env.CHROME_BIN = await findBrowser();
  config.set({
    frameworks: ['jasmine', 'webpack'],
    plugins: [
      'karma-jasmine',
      'karma-webpack',
      'karma-chrome-launcher',
      'karma-firefox-launcher',
      'karma-coverage',
      { 'middleware:test-server': ['factory', createTestServer] },
    ],
    middleware: ['test-server'],
    files: [
      ...(JQUERY ? ['node_modules/jquery/dist/jquery.js'] : []),
      ...angularFiles,
      ...libraryFiles,
      'spec/index.js',
    ].map((pattern) => ({ pattern, watched: false })),
    preprocessors: { 'spec/index.js': ['webpack'], 'spec/support/source.js': ['webpack'] },
    webpack: {
      mode: 'development',
      devtool: 'inline-cheap-module-source-map',
      stats: 'errors-warnings',
      externals: { angular: 'angular' },
      resolve: { extensions: ['.ts', '.js'] },
      plugins: [
        new webpack.DefinePlugin({
          SETTINGS: {
            spec: JSON.stringify(SPEC),
            withProperties: !NO_PROPERTIES,
            schedules: Number(SCHEDULES),
            seed: Number(SEED),
          },
        }),
      ],
      module: {
        rules: [
          { test: /\.ts$/, loader: 'ts-loader', options: { transpileOnly: true } },
          { test: /\.md$/, loader: path.join(__dirname, 'tools/markdown-loader.js') },
          withCoverage && {
            test: /\.ts$/,
            enforce: 'post',
            loader: path.join(__dirname, 'tools/coverage-loader.js'),
          },
        ],
      },
    },
    client: { jasmine: { seed: SEED, failSpecWithNoExpectations: true } },
    reporters: withCoverage ? ['dots', 'coverage'] : ['dots'],
    coverageReporter: {
      dir: 'build/coverage',
      subdir: '.',
      reporters: [{ type: 'text', skipFull: true }, { type: 'html' }],
      check: { global: { branches: 95 } },
    },
    hostname: '127.0.0.1',
    listenAddress: '127.0.0.1',
    browsers: [FIREFOX ? 'FirefoxHeadless' : 'Headless'],
    customLaunchers: {
      Headless: { base: 'ChromeHeadless', flags: [...FLAGS, '--remote-debugging-port=0'] },
    },
    // A property with many schedules keeps the page busy for minutes.
    browserNoActivityTimeout: 600000,
    pingTimeout: 600000,
    logLevel: config.LOG_WARN,
    colors: process.stdout.isTTY === true,
    singleRun: true,
  });
};
