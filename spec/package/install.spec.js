const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const esbuild = require('esbuild');
const { devDependencies } = require('../../package.json');
const { launchBrowser } = require('../../tools/browser');
const { ENTRIES, FOLDERS } = require('../../tools/entries');
const { runTool } = require('../../tools/run');
const { describeCompilers } = require('./compilers');
const { describeContents } = require('./contents');
const { brokenLinksIn, installExamples } = require('./manual');
const { npm, sources } = require('./sources');

jasmine.DEFAULT_TIMEOUT_INTERVAL = 600000;

for (const [name, makeSource] of Object.entries(sources)) {
  describe(`the package installed from ${name}`, () => {
    let folder, app, installed, browser;

    beforeAll(async () => {
      folder = fs.mkdtempSync(path.join(os.tmpdir(), 'q-utils-'));
      app = path.join(folder, 'app');
      installed = path.join(app, 'node_modules/angularjs-q-utils');
      const dependencies = { 'angularjs-q-utils': makeSource(folder) };
      ['angular', 'angular-mocks', '@types/angular-resource'].forEach(
        (each) => (dependencies[each] = devDependencies[each]),
      );
      fs.cpSync(path.join(__dirname, 'consumer'), app, { recursive: true });
      fs.writeFileSync(
        path.join(app, 'package.json'),
        JSON.stringify({ private: true, dependencies }),
      );
      npm('install --prefer-offline --no-audit --no-fund', app);
      browser = await launchBrowser();
    });

    afterAll(async () => {
      await browser?.close();
      fs.rmSync(folder, { recursive: true, force: true });
    });

    async function load(...scripts) {
      const page = await browser.newPage();
      const errors = [];
      page.on('pageerror', (error) => errors.push(error.message));
      for (const script of scripts) await page.addScriptTag({ path: path.join(app, script) });
      return { page, errors };
    }

    async function expectJobDone({ page, errors }) {
      expect(await page.evaluate(async () => await window.outcome)).toEqual({
        delayed: ['GET /persons/1', 'POST /persons'],
        persons: [
          { id: 1, name: 'Ada' },
          { id: 2, name: 'Ada II' },
        ],
        shown: 'Ada',
        stored: 1,
        hasDevtools: true,
      });
      expect(errors).toEqual([]);
    }

    const bundlers = {
      webpack: (entry, ...flags) =>
        runTool(
          'webpack/bin/webpack.js',
          [
            `./${entry}`,
            '--mode',
            'production',
            '--stats',
            'errors-only',
            '-o',
            'out',
            '--output-filename',
            'app.js',
            ...flags,
          ],
          { cwd: app },
        ),
      esbuild: (entry) =>
        esbuild.buildSync({
          absWorkingDir: app,
          entryPoints: [entry],
          bundle: true,
          minify: true,
          outfile: 'out/app.js',
        }),
    };
    for (const [bundler, bundle] of Object.entries(bundlers)) {
      for (const entry of ['app.mjs', 'app.cjs']) {
        it(`does the main job in ${entry}, bundled by ${bundler}, with one copy of itself`, async () => {
          bundle(entry);
          const loaded = await load('job.js', 'out/app.js');
          await expectJobDone(loaded);
          expect(await loaded.page.evaluate(() => window.isOneCopy)).toBeTrue();
          expect(
            fs.readFileSync(path.join(app, 'out/app.js'), 'utf8').match(/invalidateOnWrite[:(]/g)
              .length,
          ).toBe(1);
        });
      }
    }

    // As webpack 4 and browserify find the entries.
    for (const fields of [['module', 'main'], ['main']]) {
      it(`does the main job where a bundler ignores exports and reads "${fields[0]}"`, async () => {
        const flags = ['--resolve-main-fields-reset', '--resolve-main-fields', ...fields];
        bundlers.webpack('app.cjs', '--resolve-exports-fields-reset', ...flags);
        const loaded = await load('job.js', 'out/app.js');
        await expectJobDone(loaded);
        expect(await loaded.page.evaluate(() => window.isOneCopy)).toBeTrue();
      });
    }

    for (const extension of ['js', 'min.js']) {
      const files = Object.keys(ENTRIES).map(
        (entry) => `node_modules/angularjs-q-utils/dist/${entry}.${extension}`,
      );
      const modules = FOLDERS.map((each) => `qUtils.${each}`);

      it(`does the main job from script tags of .${extension}, and adds no global`, async () => {
        const loaded = await load(
          'job.js',
          'node_modules/angular/angular.min.js',
          'node_modules/angular-mocks/angular-mocks.js',
        );
        const globals = () => loaded.page.evaluate(() => Object.keys(window));
        const before = await globals();
        for (const script of files)
          await loaded.page.addScriptTag({ path: path.join(app, script) });
        expect(await globals()).toEqual(before);
        await loaded.page.evaluate((names) => window.runJob(angular, names), modules);
        await expectJobDone(loaded);
      });

      it(`does it with the .${extension} files and the app joined into one`, async () => {
        const parts = [
          'node_modules/angular/angular.js',
          'node_modules/angular-mocks/angular-mocks.js',
          'job.js',
          ...files,
        ];
        const joined = parts.map((file) => fs.readFileSync(path.join(app, file), 'utf8')).join('');
        fs.writeFileSync(
          path.join(app, 'joined.js'),
          `${joined}runJob(angular, ${JSON.stringify(modules)});`,
        );
        await expectJobDone(await load('joined.js'));
      });

      it(`says so when .${extension} is loaded without angular`, async () => {
        expect((await load(...files)).errors).toEqual(
          Array(files.length).fill('qUtils: load angular.js first'),
        );
      });
    }

    it("runs the install page's examples", async () => {
      for (const [index, { code }] of installExamples('js').entries()) {
        fs.writeFileSync(path.join(app, `example-${index}.js`), code);
        bundlers.esbuild(`example-${index}.js`);
        const { page } = await load('out/app.js');
        expect(
          await page.evaluate(() => angular.injector(['ng', 'app']).has('$httpOnce')),
        ).toBeTrue();
      }
    });

    it('has a manual whose links all lead somewhere', () => {
      expect(brokenLinksIn(installed)).toEqual([]);
    });

    it('holds only what users need', () => {
      expect(fs.readdirSync(installed).sort()).toEqual(
        ['LICENSE', 'README.md', 'dist', 'docs', 'package.json', ...FOLDERS].sort(),
      );
    });

    describeContents(() => installed);

    // The compilers are slow, and each install has the build's declarations, as a spec above shows.
    if (name === 'npm pack') describeCompilers(() => app);
  });
}
