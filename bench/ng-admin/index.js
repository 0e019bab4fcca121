const { readFindings } = require('./findings');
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

const ELSEWHERE = {
  modules: ['qUtils'],
  user: { token: 'second', firstId: 1001 },
  isCrossOrigin: true,
};

const isWrongBesidesRace = ({ wrong }) => wrong.some(({ name }) => name !== RACE);
const isWrongOnlyInRace = (result) => result.wrong.length > 0 && !isWrongBesidesRace(result);
const halvesWithNoWrongScreen = (before, after) =>
  after.gets <= before.gets / 2 && !after.wrong.length;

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
      rowOf(shared, halvesWithNoWrongScreen(plain, shared)),
      rowOf(cached, isWrongBesidesRace(cached)),
    ];
  },

  /** The blocks that the devtools write from one walk, pasted for another user and origin. */
  async findings(browser) {
    const recorded = await visit(browser, {
      name: 'recorded',
      modules: ['qUtils', 'qUtils.devtools'],
      afterWalk: readFindings,
    });

    async function paste(name, { block, promised }, isGoodEnough) {
      console.log(`${name}:\n${block}`);
      const pasted = await visit(browser, { name, block, ...ELSEWHERE });
      const saved = recorded.gets - pasted.gets;
      const met = Math.abs(saved - promised) <= 2 && isGoodEnough(pasted);
      return { ...rowOf(pasted, met), promised, saved };
    }

    const { first, ticked } = recorded.after;
    return [
      rowOf(recorded, isWrongOnlyInRace(recorded)),
      // Only `latest` ends this app's race, and it starts unticked, since it leaves callers waiting.
      await paste('the block as it first appears', first, (pasted) => !isWrongBesidesRace(pasted)),
      await paste('with batch and latest ticked', ticked, (pasted) =>
        halvesWithNoWrongScreen(recorded, pasted),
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
