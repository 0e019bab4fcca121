const { once } = require('node:events');
const express = require('express');

/** Serves folders on a free port of 127.0.0.1. `mounts` maps a URL path to a folder. */
exports.serve = async function serve(mounts) {
  const app = express();
  Object.entries(mounts).forEach(([urlPath, folder]) => app.use(urlPath, express.static(folder)));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
};
