const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const ts = require('typescript');
const { findBrowser, FLAGS, launchBrowser } = require('../../tools/browser');
const { ROOT } = require('../../tools/run');
const { npm, sources } = require('./sources');

jasmine.DEFAULT_TIMEOUT_INTERVAL = 600000;

const guide = fs.readFileSync(path.join(ROOT, 'docs/guides/typescript.md'), 'utf8');

/** Each block of code that follows a line with only a file's name. */
const files = Object.fromEntries(
  [...guide.matchAll(/^`([\w./-]+)`\s+^```\w+\r?\n(.*?)^```/gms)].map(([, ...file]) => file),
);

/** The guide's own configuration, with the flags that a browser needs on a build server. */
const HEADLESS_CONFIG = `module.exports = (config) => {
  require('./karma.conf')(config);
  config.set({
    hostname: '127.0.0.1',
    listenAddress: '127.0.0.1',
    customLaunchers: {
      Headless: { base: config.browsers[0], flags: ${JSON.stringify([...FLAGS, '--remote-debugging-port=0'])} },
    },
    browsers: ['Headless'],
    client: { jasmine: { failSpecWithNoExpectations: true } },
  });
};`;

function loopholesIn(source) {
  const found = source.match(/@ts-\w+/g) ?? [];
  const visit = (node) => {
    const isCast = ts.isAssertionExpression(node) || ts.isNonNullExpression(node);
    if (isCast || node.exclamationToken || node.kind === ts.SyntaxKind.AnyKeyword) {
      found.push(node.getText());
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('file.ts', source, ts.ScriptTarget.Latest, true));
  return found;
}

describe('the app of the TypeScript guide', () => {
  let folder, app;

  function write(name, text) {
    fs.mkdirSync(path.dirname(path.join(app, name)), { recursive: true });
    fs.writeFileSync(path.join(app, name), text);
  }

  /** Expects a command to succeed, and returns what it printed. */
  function run(command, env) {
    const options = { cwd: app, env: { ...process.env, ...env }, shell: true, encoding: 'utf8' };
    const { status, stdout, stderr } = spawnSync(command, options);
    expect(status)
      .withContext(stdout + stderr)
      .toBe(0);
    return stdout + stderr;
  }

  beforeAll(() => {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), 'q-utils-'));
    app = path.join(folder, 'app');
    const tarball = sources['npm pack'](folder);
    Object.entries(files).forEach(([name, text]) => write(name, text));
    npm(`install --prefer-offline --no-audit --no-fund "${tarball}"`, app);
  });

  afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));

  it('is strict, and has no cast or any', () => {
    const code = Object.keys(files).filter((name) => name.endsWith('.ts'));
    expect(JSON.parse(files['tsconfig.json']).compilerOptions.strict).toBeTrue();
    expect(code).toContain('src/person-list.spec.ts');
    expect(code.flatMap((name) => loopholesIn(files[name]))).toEqual([]);
  });

  it('builds, and shows its list in a page', async () => {
    run('npm run build');
    const [, element] = /`(<person-list .*?)`/.exec(guide);
    const browser = await launchBrowser();
    try {
      const page = await browser.newPage();
      await page.route('**/*', (route) =>
        route.request().url().includes('/api/persons')
          ? route.fulfill({ json: [{ id: 1, name: 'Ada' }] })
          : route.fulfill({ contentType: 'text/html', body: element }),
      );
      await page.goto('http://127.0.0.1/');
      await page.addScriptTag({ path: path.join(app, 'dist/main.js') });
      expect(await page.locator('p').textContent()).toBe('Ada');
    } finally {
      await browser.close();
    }
  });

  it('passes its specs in karma, with no warning', async () => {
    write('headless.conf.js', HEADLESS_CONFIG);
    const CHROME_BIN = await findBrowser();
    const output = run('npm test -- --reporters=dots headless.conf.js', { CHROME_BIN });
    const count = files['src/person-list.spec.ts'].match(/^ {2}it\(/gm).length;
    expect(output).toContain(`Executed ${count} of ${count}`);
    expect(output).not.toMatch(/WARN|ERROR/);
  });

  it('can import each type in the table, with the parameters that it shows', () => {
    const rows = [...guide.matchAll(/^\| `(angularjs-q-utils.*?)` +\|(.*)/gm)];
    const types = rows.flatMap(([, entry, cells]) =>
      [...cells.matchAll(/`([A-Z].*?)`/g)].map(
        ([, type]) => `import('${entry}').${type.replace(/(?<=<|, )\w+/g, 'object')}`,
      ),
    );
    expect(types).toContain("import('angularjs-q-utils/query').LiveQuery<object>");
    write('src/names.ts', `export type Names = [${types.join(', ')}];`);
    try {
      run('npm exec --no -- tsc --noEmit');
    } finally {
      fs.rmSync(path.join(app, 'src/names.ts'));
    }
  });
});
