const express = require('express');

const PAGE_SIZE = 6;
const TITLES =
  'Printer,Proxy,Password,Mail,Laptop,Phone,Badge,Monitor,Wifi,Backup,Licence,Desk'.split(',');

/** The help desk's API, with data of its own. A search for one letter waits for `release()`. */
exports.createRoutes = function createRoutes() {
  const tickets = TITLES.map((title, index) => ({
    slug: title.toLowerCase(),
    title,
    status: index % 4 === 3 ? 'closed' : 'open',
    agent: 1 + (index % 3),
    label: 'hardware',
  }));
  const find = ({ params }) => tickets.find(({ slug }) => slug === params.slug);
  let polls, release;
  const released = new Promise((resolve) => (release = resolve));
  const routes = express.Router();
  const serve = (method, path, read) =>
    routes[method](`/api${path}`, async (request, response) => response.json(await read(request)));

  routes.use('/api', (request, response, next) => {
    for (const what of ['Origin', 'Headers', 'Methods'])
      response.set(`Access-Control-Allow-${what}`, what === 'Headers' ? 'Authorization, *' : '*');
    return request.method === 'OPTIONS' ? response.end() : next();
  });
  serve('get', '/users/:login/account', ({ params }) => ({ user: { name: params.login } }));
  serve('get', '/labels', () => ({ results: ['hardware', 'software'] }));
  serve('get', '/agents/:id', ({ params }) => ({ agent: { name: 'ABC'[params.id - 1] } }));
  serve('get', '/tickets', ({ query: { page, status } }) => {
    const all = tickets.filter((ticket) => !status || ticket.status === status);
    return {
      count: all.length,
      results: page ? all.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE) : all,
    };
  });
  serve('get', '/tickets/:slug', (request) => ({ ticket: find(request) }));
  serve('put', '/tickets/:slug', (request) => ({
    ticket: Object.assign(find(request), request.body),
  }));
  serve('post', '/tickets/:slug/close', (request) => ({
    ticket: Object.assign(find(request), { status: 'closed' }),
  }));
  serve('post', '/exports', () => ({ polls: (polls = 0) }));
  serve('get', '/exports/1', () => ({ state: ++polls < 3 ? 'running' : 'done' }));
  serve('get', '/search', async ({ query: { q } }) => {
    if (q.length === 1) await released;
    return { results: tickets.filter(({ title }) => title.startsWith(q)) };
  });
  return { routes, release, tickets };
};
