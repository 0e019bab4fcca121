const jsonServer = require('json-server');
const people = require('./people');

/** Routes on karma's own server: a real backend for the decorator, and the real json-server. */
exports.createTestServer = function createTestServer() {
  const server = jsonServer.create();
  server.get('/real/text', (request, response) => response.type('text').send('hello'));
  server.get('/real/never', () => {});
  const router = jsonServer.router({ people });
  // Its last layer would print the failures that a spec causes on purpose.
  router.stack.pop();
  server.use('/json-server', router, (error, request, response, next) =>
    response.headersSent ? next(error) : response.sendStatus(500),
  );
  return server;
};
