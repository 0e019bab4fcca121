const { execFileSync, execSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const esbuild = require('esbuild');
const { devDependencies } = require('../../package.json');
const { launchBrowser } = require('../../tools/browser');
const { ROOT, runTool } = require('../../tools/run');

jasmine.DEFAULT_TIMEOUT_INTERVAL = 600000;

const npm = (args, cwd) => execSync(`npm ${args}`, { cwd, encoding: 'utf8', stdio: 'pipe' });
const git = (cwd, ...args) => execFileSync('git', args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** Each gives a dependency specifier for the working tree as it is, made inside `folder`. */
const sources = {
  'npm pack'(folder) {
    npm(`pack --ignore-scripts --pack-destination "${folder}"`, ROOT);
    return `file:${path.join(folder, fs.readdirSync(folder)[0])}`;
  },
  'a git URL'(folder) {
    const repository = path.join(folder, 'repository');
    git(ROOT, 'ls-files', '--cached', '--others', '--exclude-standard')
      .split('\n')
      .filter((file) => file && fs.existsSync(path.join(ROOT, file)))
      .forEach((file) => fs.cpSync(path.join(ROOT, file), path.join(repository, file)));
    git(repository, 'init');
    git(repository, 'add', '.');
    git(
      repository,
      '-c',
      'user.name=spec',
      '-c',
      'user.email=spec@example.com',
      'commit',
      '--no-gpg-sign',
      '-m',
      'Working tree',
    );
    return `git+${pathToFileURL(repository)}`;
  },
};

for (const [name, makeSource] of Object.entries(sources)) {
  describe(`the package installed from ${name}`, () => {
    let folder, app, browser;

    beforeAll(async () => {
      folder = fs.mkdtempSync(path.join(os.tmpdir(), 'q-utils-'));
      app = path.join(folder, 'app');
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
      });
      expect(errors).toEqual([]);
    }

    const bundlers = {
      webpack: (entry) =>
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

    for (const extension of ['js', 'min.js']) {
      const [main, mock] = ['q-utils', 'q-utils-mock'].map(
        (entry) => `node_modules/angularjs-q-utils/dist/${entry}.${extension}`,
      );

      it(`does the main job from script tags of .${extension}, and adds no global`, async () => {
        const loaded = await load(
          'job.js',
          'node_modules/angular/angular.min.js',
          'node_modules/angular-mocks/angular-mocks.js',
        );
        const globals = () => loaded.page.evaluate(() => Object.keys(window));
        const before = await globals();
        for (const script of [main, mock])
          await loaded.page.addScriptTag({ path: path.join(app, script) });
        expect(await globals()).toEqual(before);
        await loaded.page.evaluate(() => window.runJob(angular, ['qUtils.mock']));
        await expectJobDone(loaded);
      });

      it(`says so when .${extension} is loaded without angular`, async () => {
        expect((await load(main, mock)).errors).toEqual(
          Array(2).fill('qUtils: load angular.js first'),
        );
      });
    }

    it('compiles in a strict TypeScript project, as CommonJS, as a module and for a bundler', () => {
      const compile =
        (...args) =>
        () =>
          runTool(
            'typescript/bin/tsc',
            ['--strict', '--noEmit', '--target', 'es2020', '--types', 'angular-resource', ...args],
            { cwd: app },
          );
      ['types.cts', 'types.mts'].forEach((copy) =>
        fs.cpSync(path.join(app, 'types.ts'), path.join(app, copy)),
      );
      expect(compile('--module', 'node16', 'types.cts', 'types.mts')).not.toThrow();
      expect(
        compile(
          '--module',
          'preserve',
          'types.ts',
          'q-utils-types.ts',
          'mock-types.ts',
          'query-types.ts',
        ),
      ).not.toThrow();
    });

    it('holds only what users need, with source maps that lead to its TypeScript', () => {
      const installed = path.join(app, 'node_modules/angularjs-q-utils');
      expect(fs.readdirSync(installed).sort()).toEqual([
        'LICENSE',
        'README.md',
        'dist',
        'mock',
        'package.json',
        'src',
      ]);
      const dist = path.join(installed, 'dist');
      const maps = fs
        .readdirSync(dist, { recursive: true })
        .filter((file) => file.endsWith('.map'));
      expect(maps.filter((file) => !file.startsWith('types')).length).toBe(8);
      for (const map of maps) {
        const sources = JSON.parse(fs.readFileSync(path.join(dist, map), 'utf8')).sources.filter(
          (source) => source.endsWith('.ts'),
        );
        const found = sources.filter((source) =>
          fs.existsSync(path.join(dist, path.dirname(map), source)),
        );
        expect([found.length > 0, found])
          .withContext(map)
          .toEqual([true, sources]);
      }
    });
  });
}
