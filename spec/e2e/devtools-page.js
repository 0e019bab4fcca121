const { once } = require('node:events');
const axe = require('axe-core');
const express = require('express');
const { launchBrowser } = require('../../tools/browser');
const { ROOT } = require('../../tools/run');

const START = Date.UTC(2030, 0, 1);

/** It forbids inline styles and scripts, and any markup that a script assigns. */
const STRICT_POLICY = "default-src 'self'; img-src data:; require-trusted-types-for 'script'";

const MARKUP = '<img src=x onerror="console.log(1)"><b id=injected>';

/** `loaded` has the URLs whose answers have come, whether or not `$httpDelay` has let them through. */
const APP = `
  window.loaded = [];
  const { send } = XMLHttpRequest.prototype;
  XMLHttpRequest.prototype.send = function (body) {
    this.addEventListener('loadend', () => loaded.push(this.responseURL));
    send.call(this, body);
  };
  angular.module('app', ['qUtils.query', 'qUtils.devtools']).run(['$injector', ($injector) => {
    for (const name of ['$http', '$httpOnce', '$httpDelay', '$query', '$mutation', '$rootScope'])
      window[name] = $injector.get(name);
    $http.get('/api/early');
  }]);`;

/** Some 5 MB each. */
const BIG = {
  list: () => Array.from({ length: 50000 }, (_, id) => ({ id, text: 'x'.repeat(80) })),
  text: () => ({ text: 'x'.repeat(5e6) }),
};

function pageOf({ angular, body, css, csp }) {
  return `<!doctype html>
    <html lang="en" ng-app="app" ng-strict-di ${csp ? 'ng-csp' : ''}>
    <title>An app</title>
    <meta name="viewport" content="width=device-width" />
    <link rel="icon" href="data:," />
    ${css ? `<style>${css}</style>` : ''}
    <script src="/node_modules/${angular}/angular.min.js"></script>
    <script src="/dist/q-utils.min.js"></script>
    <script src="/dist/q-utils-query.min.js"></script>
    <script src="/dist/q-utils-devtools.min.js"></script>
    <script src="/app.js"></script>
    <main><h1>An app</h1><button>Of the app</button>${body}</main>`;
}

function createServer(received, api) {
  const server = express();
  server.get('/', ({ query }, response) => {
    if (query.csp) response.set('Content-Security-Policy', STRICT_POLICY);
    response.send(pageOf(query));
  });
  server.get('/app.js', (request, response) => response.type('js').send(APP));
  server.use('/api', ({ originalUrl }, response, next) => {
    received.push(originalUrl);
    next();
  });
  if (api) server.use('/api', api);
  server.all('/api/never', () => {});
  server.get('/api/missing', (request, response) => response.sendStatus(404));
  server.get('/api/markup', (request, response) => response.json({ [MARKUP]: MARKUP }));
  server.get('/api/big/:shape', ({ params }, response) => response.json(BIG[params.shape]()));
  server.use('/api', (request, response) => response.json([{ id: 1, name: 'Ada' }]));
  return server.use(express.static(ROOT));
}

/**
 * Gives a function that opens a bare script-tag page, on a clock that only `page.clock` moves. A spec
 * fails if its page throws, writes to the console, or asks for more than its scripts and `/api`.
 * `api` is an Express router with further routes there.
 */
exports.useDevtoolsPage = function useDevtoolsPage(angular, api) {
  const received = [];
  let browser, server, complaints;

  beforeAll(async () => {
    browser = await launchBrowser();
    server = createServer(received, api).listen(0, '127.0.0.1');
    await once(server, 'listening');
  }, 120000);

  afterAll(async () => {
    await browser?.close();
    server?.closeAllConnections();
    server?.close();
  });

  beforeEach(() => {
    complaints = [];
    received.length = 0;
  });

  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(complaints.filter((text) => !text.includes('status of 404'))).toEqual([]);
  });

  return async function openPage({
    body = '<q-utils-devtools open></q-utils-devtools>',
    css = '',
    csp = '',
    ...pageOptions
  } = {}) {
    const origin = `http://127.0.0.1:${server.address().port}`;
    const page = await browser.newPage(pageOptions);
    page.on('console', (message) => complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('request', (request) => {
      const { pathname } = new URL(request.url());
      if (!/^\/(api\/|$)|\.js$/.test(pathname)) complaints.push(request.url());
    });
    await page.clock.install({ time: START });
    await page.clock.pauseAt(START + 3600000);
    await page.goto(`${origin}/?${new URLSearchParams({ angular, body, css, csp })}`);

    const panel = page.getByRole('region', { name: 'qUtils devtools', exact: true });
    // Asked from here, since no timer of the page runs.
    const until = async (test, argument) => {
      while (!(await page.evaluate(test, argument)));
    };
    const answered = (left = 0) => until((n) => window.$http.pendingRequests.length <= n, left);
    await answered();

    return {
      page,
      panel,
      received,
      until,
      answered,
      button: (name) => panel.getByRole('button', { name, exact: true }),
      show: (name) => panel.getByRole('tab', { name }).click(),
      texts: (selector) => panel.locator(selector).allTextContents(),
      async violations() {
        await page.clock.resume();
        await page.evaluate(axe.source);
        const { violations } = await page.evaluate(() => window.axe.run());
        return violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`);
      },
    };
  };
};

exports.MARKUP = MARKUP;
