const { execFileSync } = require('node:child_process');
const path = require('node:path');

const ROOT = path.join(__dirname, '..');

/** Runs a script from node_modules with this Node, so that no shell is needed on any system. */
function runTool(script, args, options) {
  const file = path.join(ROOT, 'node_modules', script);
  return execFileSync(process.execPath, [file, ...args], {
    cwd: ROOT,
    stdio: 'inherit',
    ...options,
  });
}

module.exports = { ROOT, runTool };
