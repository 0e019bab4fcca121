const fs = require('node:fs');
const path = require('node:path');
const downlevelTypes = require('./downlevel-types');
const { ENTRIES, FOLDERS } = require('./entries');
const entryStub = require('./entry-stub');
const rollUpTypes = require('./roll-up-types');
const { ROOT, runTool } = require('./run');

const dist = path.join(ROOT, 'dist');
const declarations = path.join(ROOT, 'build/types');

for (const folder of [dist, declarations]) fs.rmSync(folder, { recursive: true, force: true });
runTool('webpack/bin/webpack.js', ['--stats', 'errors-warnings']);
runTool('typescript/bin/tsc', ['--declaration', '--emitDeclarationOnly', '--outDir', declarations]);
rollUpTypes(declarations, path.join(dist, 'types'));

// The ES modules need declarations of their own, or their default export is typed as an object.
for (const [entry, folder] of Object.entries(ENTRIES)) {
  const types = `./${path.posix.join('types', folder, 'index.js')}`;
  fs.writeFileSync(
    path.join(dist, `${entry}.d.mts`),
    `export * from '${types}';\nexport { moduleName as default } from '${types}';\n`,
  );
}

for (const folder of FOLDERS) {
  fs.mkdirSync(path.join(ROOT, folder), { recursive: true });
  fs.writeFileSync(
    path.join(ROOT, folder, 'package.json'),
    `${JSON.stringify(entryStub(folder), null, 2)}\n`,
  );
}

const filesIn = (folder, pattern) =>
  fs.readdirSync(path.join(dist, folder), { recursive: true }).filter((file) => pattern.test(file));

for (const file of filesIn('types', /\.d\.ts$/)) {
  const older = path.join(dist, 'types-3.9', file);
  fs.mkdirSync(path.dirname(older), { recursive: true });
  fs.writeFileSync(older, downlevelTypes(fs.readFileSync(path.join(dist, 'types', file), 'utf8')));
}

// A last line that is a comment would swallow the first line of a file that is joined after it.
for (const file of filesIn('.', /\.([cm]?[jt]s|map)$/)) {
  if (!fs.readFileSync(path.join(dist, file), 'utf8').endsWith('\n'))
    fs.appendFileSync(path.join(dist, file), '\n');
}
