const { once } = require('node:events');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const express = require('express');
const jsonServer = require('json-server');
const { ROOT } = require('../../tools/run');
const { seeded } = require('./data');
const { downloadNgAdmin } = require('./download');

const MIN_LATENCY_MS = 40;
const JITTER_MS = 80;

/** json-server over `blog`, which it changes in place. It counts what reaches it. */
function createApi(blog, token) {
  const counts = { gets: 0, writes: 0 };
  const timesSeen = new Map();
  const holds = new Map();

  function latencyOf({ url }) {
    timesSeen.set(url, (timesSeen.get(url) ?? 0) + 1);
    return MIN_LATENCY_MS + JITTER_MS * seeded(url, timesSeen.get(url));
  }

  const router = express.Router();
  router.use(jsonServer.defaults({ logger: false }));
  router.use(async (request, response, next) => {
    if (request.get('Authorization') !== `Bearer ${token}`) return response.sendStatus(401);
    counts[request.method === 'GET' ? 'gets' : 'writes']++;
    await Promise.all([sleep(latencyOf(request)), holds.get(request.query.q)]);
    next();
  });
  router.use(jsonServer.router(blog));

  /** Keeps back the responses to a search for `text`. Gives the function that releases them. */
  function holdSearch(text) {
    let release;
    holds.set(text, new Promise((resolve) => (release = resolve)));
    return release;
  }

  return { router, counts, holdSearch };
}

async function listen(app) {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

const originOf = (server) => `http://127.0.0.1:${server.address().port}`;

/** The element of the devtools stays empty in a page that does not load them. */
const pageWith = (scripts) => `<!doctype html>
<meta charset="utf-8" />
<title>Blog</title>
<link rel="icon" href="data:," />
<link rel="stylesheet" href="ng-admin.min.css" />
<body ng-app="blog">
  <div ui-view="ng-admin"></div>
  <q-utils-devtools left></q-utils-devtools>
  ${scripts.map((name) => `<script src="${name}"></script>`).join('')}
</body>`;

const SCRIPTS = { qUtils: 'q-utils.min.js', 'qUtils.devtools': 'q-utils-devtools.min.js' };

/** Serves the admin with `modules` and the code of `block`, and its API, on free ports. */
exports.startServers = async function startServers(setup) {
  const { blog, token, modules, block = '', isCrossOrigin, admin } = setup;
  const api = createApi(blog, token);
  const site = express();
  const apiSite = isCrossOrigin ? express() : site;
  apiSite.use('/api', api.router);
  const servers = await Promise.all([...new Set([site, apiSite])].map(listen));

  const settings = { ...admin, modules, token, apiOrigin: originOf(servers.at(-1)) };
  const library = modules.map((name) => SCRIPTS[name]);
  const send = (url, type, text) => site.get(url, (_, response) => response.type(type).send(text));
  send(
    '/',
    'html',
    pageWith(['ng-admin.min.js', ...library, 'settings.js', 'admin.js', 'block.js']),
  );
  send('/settings.js', 'js', `const SETTINGS = ${JSON.stringify(settings)};`);
  send('/block.js', 'js', block);
  site.use([downloadNgAdmin(), path.join(ROOT, 'dist'), __dirname].map((at) => express.static(at)));

  return {
    origin: originOf(servers[0]),
    api,
    close() {
      for (const server of servers) {
        server.closeAllConnections();
        server.close();
      }
    },
  };
};
