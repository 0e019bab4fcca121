// Usage: node bench/run.js [peers] [growth] [mock] [queries] [writes] [heap], or one with a part of a row's name: peers:hit
const os = require('node:os');
const path = require('node:path');
const esbuild = require('esbuild');
const { launchBrowser } = require('../tools/browser');
const { ROOT } = require('../tools/run');
const { serve } = require('../tools/serve');

async function openPage(browser, origin, script) {
  const page = await browser.newPage();
  page.on('console', (message) => {
    // AngularJS logs what it catches, and a figure measured among errors is worthless.
    if (message.type() === 'error') throw new Error(message.text());
  });
  await page.goto(`${origin}/bench/`);
  await page.addScriptTag({ content: script });
  return page;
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
      // A new page for each, so that none pays for the garbage of the one before.
      const page = await openPage(browser, server.origin, outputFiles[0].text);
      const rows = await page.evaluate(
        ([name, only = '']) => globalThis.sections[name](only),
        section.split(':'),
      );
      console.table(rows);
      await page.close();
    }
  } finally {
    await browser.close();
    server.close();
  }
}

const asked = process.argv.slice(2);
main(asked.length ? asked : ['peers', 'growth', 'mock', 'queries', 'writes', 'heap']);
