const { visit } = require('./visit');

const RACE = 'a search with a race';

const blockOf = (rules) =>
  `app.config(['$httpOnceProvider', (provider) => provider.share(${rules})]);`;

const NOTHING_CACHED = {
  modules: ['qUtils'],
  block: blockOf(`[
    { path: '/api/posts', latest: true },
    { path: '/api/users/:id', batch: { url: (ids) => '/api/users?id=' + ids.join('&id=') } },
    { path: '/api/posts/:id', batch: { url: (ids) => '/api/posts?id=' + ids.join('&id=') } },
  ]`),
};
const ALL_CACHED = { modules: ['qUtils'], block: blockOf(`{ path: '/api/*', ttl: 60000 }`) };

const isWrongOnlyInRace = ({ wrong }) => wrong.length === 1 && wrong[0].name === RACE;

function rowOf({ name, gets, writes, screens, wrong }, met) {
  for (const screen of wrong) console.log(`${name}: ${screen.name} shows ${screen.fault}`);
  return { walk: name, gets, writes, wrong: `${wrong.length} of ${screens.length}`, met };
}

/** Each part gives the rows of a table. */
const PARTS = {
  async share(browser) {
    const plain = await visit(browser, { name: 'without the library' });
    const shared = await visit(browser, { name: 'one block, no ttl', ...NOTHING_CACHED });
    const cached = await visit(browser, { name: 'a ttl on everything', ...ALL_CACHED });
    return [
      // The first and last rows must have wrong screens, which shows that the checks can fail.
      rowOf(plain, isWrongOnlyInRace(plain)),
      rowOf(shared, !shared.wrong.length && shared.gets <= plain.gets / 2),
      rowOf(
        cached,
        cached.wrong.some(({ name }) => name !== RACE),
      ),
    ];
  },

  /** What the saving depends on. These have no target for the GETs. */
  async variants(browser) {
    const variants = { '10 rows a page': { perPage: 10 }, singleApiCall: { singleApiCall: true } };
    const rows = [];
    for (const [name, admin] of Object.entries(variants)) {
      const plain = await visit(browser, { name: `${name}, without the library`, admin });
      const shared = await visit(browser, { name: `${name}, one block`, admin, ...NOTHING_CACHED });
      rows.push(rowOf(plain, isWrongOnlyInRace(plain)), rowOf(shared, !shared.wrong.length));
    }
    return rows;
  },
};

/** Counts do not depend on the machine's speed, so a row that misses its target fails the run. */
exports.measureNgAdmin = async function measureNgAdmin(browser, only) {
  for (const [name, measure] of Object.entries(PARTS)) {
    if (!name.includes(only)) continue;
    const rows = await measure(browser);
    console.table(rows);
    if (!rows.every(({ met }) => met)) process.exitCode = 1;
  }
};
