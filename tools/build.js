const fs = require('node:fs');
const path = require('node:path');
const { ENTRIES } = require('./entries');
const { ROOT, runTool } = require('./run');

const dist = path.join(ROOT, 'dist');

fs.rmSync(dist, { recursive: true, force: true });
runTool('webpack/bin/webpack.js', ['--stats', 'errors-warnings']);
runTool('typescript/bin/tsc', [
  '--declaration',
  '--declarationMap',
  '--emitDeclarationOnly',
  '--outDir',
  'dist/types',
]);

// The ES modules need declarations of their own, or their default export is typed as an object.
for (const [entry, folder] of Object.entries(ENTRIES)) {
  const types = `./${path.posix.join('types', folder, 'index.js')}`;
  fs.writeFileSync(
    path.join(dist, `${entry}.d.mts`),
    `export * from '${types}';\nexport { moduleName as default } from '${types}';\n`,
  );
}
