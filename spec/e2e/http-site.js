const { once } = require('node:events');
const express = require('express');
const { ROOT } = require('../../tools/run');

/** Serves `routes` and the repository's files on a free port of 127.0.0.1, and logs the API's requests. */
exports.startSite = async function startSite(routes) {
  const log = [];
  const server = express()
    .disable('etag')
    .use(express.json())
    .use('/api', (request, _response, next) => {
      log.push(`${request.method} ${request.originalUrl}`);
      next();
    })
    .use(routes)
    .use(express.static(ROOT))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    log,
    origin: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
};

/** A page whose services are globals. */
exports.BARE_PAGE = `<!doctype html>
  <link rel="icon" href="data:," />
  <script src="/node_modules/angular/angular.min.js"></script>
  <script src="/dist/q-utils.min.js"></script>
  <script src="/dist/q-utils-query.min.js"></script>
  <script src="/dist/q-utils-persist.min.js"></script>
  <script>
    const { get } = angular.bootstrap(document, ['qUtils.query', 'qUtils.persist']);
    for (const name of ['$http', '$httpOnce', '$httpPersist', '$mutation', '$query', '$qUtils']) window[name] = get(name);
  </script>`;
