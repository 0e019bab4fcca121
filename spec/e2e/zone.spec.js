const fs = require('node:fs');
const path = require('node:path');
const { launchBrowser } = require('../../tools/browser');
const { examplesOf } = require('../../tools/examples');
const { ROOT } = require('../../tools/run');

const [{ code: DECORATOR }] = examplesOf(
  fs.readFileSync(path.join(ROOT, 'docs/compatibility.md'), 'utf8'),
);
const SCRIPTS = [
  'node_modules/zone.js/bundles/zone.umd.js',
  'node_modules/angular/angular.js',
  'dist/q-utils.js',
  'dist/q-utils-query.js',
];

/** Starts a wait inside a zone, and says who finds the page stable once all else has run. */
async function stabilityDuring(kind) {
  const { Zone } = window;
  let hasTimers;
  const zone = Zone.current.fork({
    name: 'app',
    onHasTask: (_delegate, _current, _target, { macroTask }) => (hasTimers = macroTask),
  });
  const { get } = zone.run(() => angular.injector(['ng', 'app']));
  const waits = {
    poll: () => get('$qUtils').poll(() => 1, { interval: 60000 }),
    interval: () => get('$query')('/a', { load: () => 1, interval: 60000 }),
  };
  const live = zone.run(waits[kind]);
  await new Promise((resolve) => get('$$testability').whenStable(resolve));
  await new Promise((resolve) => Zone.root.run(() => setTimeout(resolve)));
  return { value: live.value, isZoneStable: !hasTimers };
}

describe('under zone.js', () => {
  let browser;
  beforeAll(async () => (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  for (const kind of ['poll', 'interval']) {
    for (const isDecorated of [false, true]) {
      it(`a waiting ${kind} leaves AngularJS stable, and the zone ${isDecorated ? "too under the manual's decorator" : 'not'}`, async () => {
        const page = await browser.newPage();
        for (const script of SCRIPTS) await page.addScriptTag({ path: path.join(ROOT, script) });
        await page.addScriptTag({
          content: `const app = angular.module('app', ['qUtils.query']).value('$rootElement', angular.element(document.body));
            ${isDecorated ? DECORATOR : ''}`,
        });
        expect(await page.evaluate(stabilityDuring, kind)).toEqual({
          value: 1,
          isZoneStable: isDecorated,
        });
      });
    }
  }
});
