const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const { gzipSync } = require('node:zlib');
const acorn = require('acorn');
const { ROOT } = require('../../tools/run');

const read = (file) => fs.readFileSync(path.join(ROOT, 'dist', file), 'utf8');

describe('the built files', () => {
  it('are ES5 syntax, for script tags and for require', () => {
    for (const entry of ['q-utils', 'q-utils-mock']) {
      for (const extension of ['js', 'min.js', 'cjs']) {
        expect(() => acorn.parse(read(`${entry}.${extension}`), { ecmaVersion: 5 })).not.toThrow();
      }
    }
  });

  it('keep q-utils.min.js within 20,500 bytes gzipped', () => {
    const bytes = gzipSync(read('q-utils.min.js')).length;
    console.log(`q-utils.min.js is ${bytes} bytes gzipped`);
    expect(bytes).toBeLessThanOrEqual(20500);
  });

  it("carry pluralize's licence with it, and keep it from a page's globals and AMD loader", () => {
    const words = (text) => text.replace(/[\s*]+/g, ' ').trim();
    const licence = words(fs.readFileSync(require.resolve('pluralize/LICENSE'), 'utf8'));
    for (const extension of ['js', 'min.js', 'cjs', 'mjs']) {
      expect(words(read(`q-utils-mock.${extension}`)).includes(licence))
        .withContext(extension)
        .toBeTrue();
    }
    for (const extension of ['js', 'min.js']) {
      const define = Object.assign(jasmine.createSpy('define'), { amd: {} });
      const page = { define, angular: { module: () => ({ factory() {} }) } };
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
    expect(foldersOf('q-utils.js')).toEqual([
      'emitter',
      'http-delay',
      'http-once',
      'index.ts',
      'q-utils',
      'util',
      'work',
    ]);
    expect(foldersOf('q-utils-mock.js')).toEqual(['mock', 'pluralize', 'util']);
    expect(read('q-utils.min.js')).not.toContain('mockCrud');
  });
});
