const fs = require('node:fs');
const { SourceMap } = require('node:module');
const path = require('node:path');
const acorn = require('acorn');
const { launchBrowser } = require('../../tools/browser');
const { ENTRIES, FOLDERS } = require('../../tools/entries');
const { ROOT } = require('../../tools/run');
const { serve } = require('../../tools/serve');

const read = (file) => fs.readFileSync(path.join(ROOT, 'dist', file), 'utf8');

/** Returns a function from a position in a built file to its source. Lines count from 1. */
function originsIn(file) {
  const payload = JSON.parse(read(`${file}.map`));
  const map = new SourceMap(payload);
  const sourceOf = (name) => payload.sourcesContent?.[payload.sources.indexOf(name)];
  return (line, column) => {
    const { originalSource, originalLine } = map.findEntry(line - 1, column);
    return {
      place: `${originalSource}:${originalLine + 1}`,
      text: sourceOf(originalSource)?.split('\n')[originalLine] ?? '',
    };
  };
}

/** For each service: where its source is, and a call that makes it throw. It runs in the page. */
const THROWS = {
  '$qUtils.poll': ['q-utils/poll.ts', (get) => get('$qUtils').poll(1)],
  '$qUtils.queue': ['q-utils/queue.ts', (get) => get('$qUtils').queue(() => {}, { rate: 1 })],
  '$qUtils.loader': ['q-utils/loader.ts', (get) => get('$qUtils').loader(1)],
  $httpOnce: ['http-once/', (get) => get('$httpOnce')(1)],
  $httpDelay: ['http-delay/', (get) => get('$httpDelay').seed('one')],
  $emitter: ['emitter/', (get) => get('$emitter')().on(1)],
  $query: ['query/', (get) => get('$query')('/a', { ttl: 'long' })],
  $mutation: ['query/', (get) => get('$mutation')(1)],
  $httpPersist: ['persist/', (get) => get('$httpPersist')({ storage: 1 })],
  $mockCrud: ['mock/', (get) => get('$mockCrud')(1)],
  '<q-utils-devtools>': [
    'devtools/',
    (get) => {
      Element.prototype.attachShadow = () => {
        throw new Error('No shadow root');
      };
      get('$compile')('<q-utils-devtools></q-utils-devtools>')(get('$rootScope'));
    },
  ],
};

/** Runs in the page. */
function stackOf(call, modules) {
  Error.stackTraceLimit = Infinity;
  function rethrow($provide) {
    $provide.value('$exceptionHandler', (error) => {
      throw error;
    });
  }
  const injector = angular.injector(['ng', ...modules, 'ngMockE2E', rethrow]);
  try {
    call(injector.get);
    return '';
  } catch (error) {
    return error.stack;
  }
}

describe('a stack trace', () => {
  const modules = JSON.stringify(FOLDERS.map((folder) => `qUtils.${folder}`));
  const pages = {};
  let browser, server;

  beforeAll(async () => {
    server = await serve({ '/': ROOT });
    browser = await launchBrowser();
    for (const extension of ['js', 'min.js']) {
      pages[extension] = await browser.newPage();
      for (const script of [
        'node_modules/angular/angular.js',
        'node_modules/angular-mocks/angular-mocks.js',
        ...Object.keys(ENTRIES).map((entry) => `dist/${entry}.${extension}`),
      ]) {
        await pages[extension].addScriptTag({ url: `${server.origin}/${script}` });
      }
    }
  }, 120000);

  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  /** The library's frames, each as the file and line that its source map names. */
  async function placesOf(call, extension) {
    const stack = await pages[extension].evaluate(`(${stackOf})(${call}, ${modules})`);
    return [...stack.matchAll(/\/dist\/([\w.-]+):(\d+):(\d+)/g)].map(
      ([, file, line, column]) => originsIn(file)(Number(line), column - 1).place,
    );
  }

  for (const [service, [source, call]] of Object.entries(THROWS)) {
    it(`from the minified ${service} leads to src/${source}`, async () => {
      const places = await placesOf(call, 'min.js');
      expect(places.filter((place) => !place.includes('/index.ts'))).toContain(
        jasmine.stringContaining(`../src/${source}`),
      );
    }, 60000);

    it(`from the minified ${service} has the files and lines of the unminified one`, async () => {
      expect(await placesOf(call, 'min.js')).toEqual(await placesOf(call, 'js'));
    }, 60000);
  }
});

describe('the source map', () => {
  for (const entry of Object.keys(ENTRIES)) {
    const file = `${entry}.min.js`;

    it(`of ${file} leads from every \`throw\` to a line that throws`, () => {
      const originOf = originsIn(file);
      const origins = [...acorn.tokenizer(read(file), { ecmaVersion: 5, locations: true })]
        .filter(({ type }) => type.keyword === 'throw')
        .map(({ loc }) => originOf(loc.start.line, loc.start.column));
      expect(origins.length).toBeGreaterThan(0);
      expect(origins.filter(({ text }) => !text.includes('throw'))).toEqual([]);
    });
  }
});
