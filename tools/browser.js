const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const ON_PATH = [
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'microsoft-edge',
];
const INSTALLED = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

const PACKAGED = path.join(__dirname, '../node_modules/@sparticuz/chromium');

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-dev-shm-usage',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // Chromium will not start as root with its sandbox.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

async function unpackChromium() {
  const { default: chromium } = await import('@sparticuz/chromium');
  const executable = await chromium.executablePath();
  const folder = path.dirname(executable);
  if (!fs.existsSync('/etc/fonts/fonts.conf'))
    process.env.FONTCONFIG_PATH ??= path.join(folder, 'fonts');
  // A bare system lacks NSS, which the package carries but unpacks only on AWS Lambda.
  if (spawnSync(executable, ['--version']).status !== 0) {
    const { inflate } = await import(path.join(PACKAGED, 'build/esm/lambdafs.js'));
    const archive = path.join(PACKAGED, 'bin/al2023.tar.br');
    const libraries = path.join(await inflate(archive), 'lib');
    process.env.LD_LIBRARY_PATH = [libraries, process.env.LD_LIBRARY_PATH]
      .filter(Boolean)
      .join(':');
  }
  return executable;
}

/** The browser for karma, the end-to-end tests and the benchmark. */
async function findBrowser() {
  if (process.env.CHROME_BIN) return process.env.CHROME_BIN;
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const candidates = ON_PATH.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const installed = [...candidates, ...INSTALLED].find((file) => fs.existsSync(file));
  if (installed) return installed;
  if (process.platform === 'linux' && process.arch === 'x64') return unpackChromium();
  throw new Error('No browser found. Install Chrome, Chromium or Edge, or set CHROME_BIN to one.');
}

async function launchBrowser(extraFlags = []) {
  const executablePath = await findBrowser();
  return require('playwright-core').chromium.launch({
    executablePath,
    args: [...FLAGS, ...extraFlags],
  });
}

module.exports = { FLAGS, findBrowser, launchBrowser };
