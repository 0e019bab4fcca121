const express = require('express');
const jsonServer = require('json-server');
const people = require('./people');

function routerFor(data) {
  const router = jsonServer.router(data);
  // Its last layer would print the failures that a spec causes on purpose.
  router.stack.pop();
  return router;
}

const quietFailure = (error, request, response, next) =>
  response.headersSent ? next(error) : response.sendStatus(500);

/** Routes on karma's own server: a real backend for the decorator, and the real json-server. */
exports.createTestServer = function createTestServer() {
  const server = jsonServer.create();
  server.get('/real/text', (request, response) => response.type('text').send('hello'));
  server.get('/real/never', () => {});
  server.use('/json-server', routerFor({ people }), quietFailure);

  // A second json-server, which starts afresh on whatever database a spec puts there.
  let router = routerFor({});
  server.put('/json-server-db', express.json(), (request, response) => {
    router = routerFor(request.body);
    response.sendStatus(204);
  });
  server.use('/json-server-db', (...args) => router(...args), quietFailure);
  return server;
};
