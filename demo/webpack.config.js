const path = require('node:path');
const { pluralizeLicence } = require('../tools/pluralize-licence');
const { ROOT } = require('../tools/run');

module.exports = {
  context: __dirname,
  entry: [
    './main.ts',
    './index.html',
    './style.css',
    './shell/page.css',
    './address-book/address-book.css',
    './jobs/queue.css',
    './unchanged-app/unchanged-app.css',
  ],
  output: { path: path.join(ROOT, 'build/demo'), filename: 'demo.js', publicPath: '', clean: true },
  devtool: 'source-map',
  resolve: {
    extensions: ['.ts', '.js'],
    // Each entry is the `index.ts` of a folder.
    alias: { 'angularjs-q-utils': path.join(ROOT, 'src') },
  },
  module: {
    rules: [
      {
        oneOf: [
          { resourceQuery: /shown/, loader: path.join(ROOT, 'tools/shown-lines-loader.js') },
          {
            test: /\.ts$/,
            loader: 'ts-loader',
            options: {
              transpileOnly: true,
              configFile: path.join(__dirname, 'tsconfig.json'),
              compilerOptions: { noEmit: false },
            },
          },
          {
            test: /(index\.html|\.css)$/,
            type: 'asset/resource',
            generator: { filename: '[name][ext]' },
          },
          { test: /\.html$/, type: 'asset/source' },
        ],
      },
    ],
  },
  plugins: [pluralizeLicence('demo.js')],
  // The assets above are copied as they are written.
  experiments: { css: false, html: false },
  performance: false,
  stats: 'errors-warnings',
  infrastructureLogging: { level: 'warn' },
  devServer: {
    host: '127.0.0.1',
    port: Number(process.env.PORT ?? 8080),
    static: false,
    hot: false,
    client: { logging: 'warn' },
    onListening: ({ server }) =>
      console.log(`The demo is at http://127.0.0.1:${server.address().port}/`),
  },
};
