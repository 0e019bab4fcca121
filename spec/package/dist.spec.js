const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const { gzipSync } = require('node:zlib');
const acorn = require('acorn');
const { ENTRIES, FOLDERS } = require('../../tools/entries');
const { ROOT } = require('../../tools/run');
const { hasPluralizeLicence } = require('../support/licence');

/** Alarms, in bytes gzipped, for the entries that go to production. */
const SIZE_LIMITS = { 'q-utils': 37000, 'q-utils-query': 23000, 'q-utils-persist': 8750 };

const read = (file) => fs.readFileSync(path.join(ROOT, 'dist', file), 'utf8');

describe('the built files', () => {
  it('are ES5 syntax, for script tags and for require', () => {
    for (const entry of Object.keys(ENTRIES)) {
      for (const extension of ['js', 'min.js', 'cjs']) {
        expect(() => acorn.parse(read(`${entry}.${extension}`), { ecmaVersion: 5 })).not.toThrow();
      }
    }
  });

  it('end their last line, so that another file can be joined on', () => {
    const files = fs
      .readdirSync(path.join(ROOT, 'dist'), { recursive: true })
      .filter((file) => /\.[cm]?[jt]s$/.test(file));
    expect(files).toContain('q-utils.min.js');
    expect(files.filter((file) => !read(file).endsWith('\n'))).toEqual([]);
  });

  for (const [entry, limit] of Object.entries(SIZE_LIMITS)) {
    it(`keep ${entry}.min.js within ${limit} bytes gzipped`, () => {
      const bytes = gzipSync(read(`${entry}.min.js`)).length;
      console.log(`${entry}.min.js is ${bytes} bytes gzipped`);
      expect(bytes).toBeLessThanOrEqual(limit);
    });
  }

  it('hold one copy of each compiler helper, and import none', () => {
    for (const entry of Object.keys(ENTRIES)) {
      for (const extension of ['js', 'cjs', 'mjs']) {
        const code = read(`${entry}.${extension}`);
        // webpack keeps copies apart by a prefix, as in `poll_assign`.
        const copies = code.match(/^(var|function) \w*_assign\b/gm) ?? [];
        expect(copies.length).withContext(`${entry}.${extension}`).toBeLessThanOrEqual(1);
        expect(code).not.toMatch(/\(\w+ && \w+\.__\w+\) \|\||["']tslib["']/);
      }
    }
  });

  it('hold no helper for syntax that the source does not use', () => {
    expect(read('q-utils.js')).not.toMatch(/__(awaiter|generator|decorate)\b/);
  });

  it("carry pluralize's licence with it, and keep it from a page's globals and AMD loader", () => {
    for (const extension of ['js', 'min.js', 'cjs', 'mjs']) {
      expect(hasPluralizeLicence(path.join(ROOT, `dist/q-utils-mock.${extension}`)))
        .withContext(extension)
        .toBeTrue();
    }
    for (const extension of ['js', 'min.js']) {
      const define = Object.assign(jasmine.createSpy('define'), { amd: {} });
      const page = {
        define,
        angular: {
          version: { full: '1.8.3', major: 1, minor: 8 },
          module: () => ({ factory: () => ({ provider() {} }) }),
        },
      };
      page.window = page;
      vm.runInNewContext(read(`q-utils-mock.${extension}`), page);
      expect([Object.keys(page), define.calls.count()]).toEqual([
        ['define', 'angular', 'window'],
        0,
      ]);
    }
  });

  it('keep the entries apart, and AngularJS out', () => {
    const sourcesOf = (file) =>
      JSON.parse(read(`${file}.map`)).sources.filter((source) => /\.[jt]s$/.test(source));
    const foldersOf = (file) =>
      [
        ...new Set(
          sourcesOf(file).map(
            (source) => source.replace(/^(\.\.\/src|\.\/node_modules)\//, '').split('/')[0],
          ),
        ),
      ].sort();
    const inMain = foldersOf('q-utils.js');
    expect(inMain).toContain('index.ts');
    expect(inMain.filter((name) => !fs.existsSync(path.join(ROOT, 'src', name)))).toEqual([]);
    expect(inMain.filter((name) => FOLDERS.includes(name))).toEqual([]);
    for (const folder of FOLDERS) {
      const bundled = folder === 'mock' ? ['pluralize'] : [];
      const inEntry = foldersOf(`q-utils-${folder}.js`);
      expect(inEntry).not.toContain('index.ts');
      expect(inEntry.filter((name) => !name.endsWith('.ts'))).toEqual([folder, ...bundled, 'util']);
    }
    expect(read('q-utils.min.js')).not.toMatch(/mockCrud|httpPersist|BroadcastChannel|evtools/);
  });
});
