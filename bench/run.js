// Usage: node bench/run.js [peers] [growth] [mock] [queries] [writes] [share] [findings] [heap] [ng-admin]
// After a colon, a part of a row's name picks rows: peers:hit
const os = require('node:os');
const path = require('node:path');
const esbuild = require('esbuild');
const { launchBrowser } = require('../tools/browser');
const { ROOT } = require('../tools/run');
const { serve } = require('../tools/serve');
const { measureNgAdmin } = require('./ng-admin');
const { openStrictPage } = require('./strict-page');

const SECTIONS = [
  'peers',
  'growth',
  'mock',
  'queries',
  'writes',
  'share',
  'findings',
  'heap',
  'ng-admin',
];

/** Each section has a new page, so that none pays for the garbage of the one before. */
async function measureInPage(browser, origin, script, name, only) {
  const page = await openStrictPage(browser);
  await page.goto(`${origin}/bench/`);
  await page.addScriptTag({ content: script });
  console.table(
    await page.evaluate(([name, only]) => globalThis.sections[name](only), [name, only]),
  );
  await page.close();
}

async function main(sections) {
  const { outputFiles } = esbuild.buildSync({
    entryPoints: [path.join(__dirname, 'page.mjs')],
    bundle: true,
    minify: true,
    write: false,
  });
  const browser = await launchBrowser(['--js-flags=--expose-gc', '--enable-precise-memory-info']);
  const server = await serve({ '/': ROOT });
  try {
    console.log(
      `Chromium ${browser.version()}, ${os.cpus().length} cores of ${os.cpus()[0].model}`,
    );
    for (const section of sections) {
      const [name, only = ''] = section.split(':');
      const start = Date.now();
      if (name === 'ng-admin') await measureNgAdmin(browser, only);
      else await measureInPage(browser, server.origin, outputFiles[0].text, name, only);
      console.log(`${section} took ${Math.round((Date.now() - start) / 1000)} s`);
    }
  } finally {
    await browser.close();
    server.close();
  }
}

const asked = process.argv.slice(2);
main(asked.length ? asked : SECTIONS);
