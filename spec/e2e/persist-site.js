const express = require('express');
const { startSite: serveRoutes } = require('./http-site');

/** Runs in the page. The query string chooses the storage. */
function startApp() {
  const storages = { local: () => localStorage, forage: () => window.localforage };
  const storage = storages[new URLSearchParams(location.search).get('storage')];
  const userInCookie = () => /user=(\w+)/.exec(document.cookie)?.[1];
  window.errors = [];
  angular
    .module('app', ['qUtils.query', 'qUtils.persist'])
    .config(($httpOnceProvider) => void $httpOnceProvider.invalidateOnWrite(true))
    .run(($rootScope, $http, $httpOnce, $httpPersist, $query) => {
      let user = userInCookie();
      $httpOnce.varyBy(() => user);
      const onError = (error) => window.errors.push(error.name);
      const { ready } = $httpPersist({ storage, match: '/api', maxSize: Infinity, onError });
      $rootScope.notes = $query(() => user && '/api/notes', { ttl: 0, refreshOnFocus: false });
      window.app = {
        ...{ $http, $httpOnce, ready, notes: $rootScope.notes },
        firstValue: $rootScope.notes.value,
        logIn: (name) =>
          $http.post('/session', { name }).then(() => {
            user = userInCookie();
            $httpOnce.clear();
          }),
      };
    });
  angular.bootstrap(document, ['app']);
}

const PAGE = `<!doctype html>
  <link rel="icon" href="data:," />
  <p>{{notes.value.join(', ')}}</p>
  <output>{{notes.error.status}}</output>
  <script src="/node_modules/angular/angular.min.js"></script>
  <script src="/node_modules/localforage/dist/localforage.min.js"></script>
  <script src="/dist/q-utils.min.js"></script>
  <script src="/dist/q-utils-query.min.js"></script>
  <script src="/dist/q-utils-persist.min.js"></script>
  <script>(${startApp})()</script>`;

/** An app on 127.0.0.1 whose server knows the user by a session cookie that scripts cannot read. */
exports.startSite = async function startSite() {
  const notes = { ann: ['of ann'], bob: ['of bob'] };
  const sessions = [];
  const userOf = (request) => sessions[/sid=(\d+)/.exec(request.headers.cookie)?.[1]];
  const site = { notes, status: 200 };

  const routes = express
    .Router()
    .get('/', (request, response) => response.send(PAGE))
    .post('/session', ({ body: { name } }, response) =>
      response
        .cookie('sid', sessions.push(name) - 1, { httpOnly: true })
        .cookie('user', name ?? '')
        .json({}),
    )
    .get('/api/notes', (request, response) =>
      response.status(site.status).json(notes[userOf(request)]),
    )
    .post('/api/notes', (request, response) =>
      response.json(notes[userOf(request)].push(request.body.text)),
    )
    .get('/api/text/:length', ({ params }, response) => response.json('x'.repeat(params.length)));
  return Object.assign(site, await serveRoutes(routes));
};
