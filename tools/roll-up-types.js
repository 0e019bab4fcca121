// Joins the declarations of each entry into one file, with API Extractor.
const fs = require('node:fs');
const path = require('node:path');
const { CompilerState, Extractor, ExtractorConfig } = require('@microsoft/api-extractor');
const { FOLDERS } = require('./entries');
const { ROOT } = require('./run');

/** API Extractor copies in all but other packages, so the main entry poses as a package of this name. */
const MAIN = 'main-entry';
const AUGMENTATION = /^declare module [^]*?^\}\n/gm;
const EXPORTED_NAME = /(?<=^export (declare \w+|\{ \w+ as) )\w+/gm;
const RELATIVE_IMPORT = /^import (?:type )?\{ (.*) \} from '(\..*)';$/gm;

const read = (file) => fs.readFileSync(file, 'utf8');
const indexOf = (root, folder) => path.join(root, folder, 'index.d.ts');

function configOf(from, to, folder) {
  return ExtractorConfig.prepare({
    packageJsonFullPath: path.join(ROOT, 'package.json'),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: indexOf(from, folder),
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [indexOf(from, folder)],
          compilerOptions: {
            types: [],
            lib: ['es2020', 'dom'],
            skipLibCheck: true,
          },
        },
      },
      dtsRollup: { enabled: true, untrimmedFilePath: indexOf(to, folder) },
      // `npm run check:package` judges the public types.
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: { default: { logLevel: 'none' } },
      },
    },
  });
}

/** Makes an entry import the public types of the main entry from `MAIN`. */
function importFromMain(entryFolder, publicNames) {
  for (const name of fs.readdirSync(entryFolder, { recursive: true })) {
    if (!name.endsWith('.d.ts')) continue;
    const file = path.join(entryFolder, name);
    const rewritten = read(file).replace(RELATIVE_IMPORT, (statement, specifiers, source) => {
      if (path.join(path.dirname(file), source).startsWith(entryFolder + path.sep))
        return statement;
      return specifiers
        .replaceAll('type ', '')
        .split(', ')
        .map((specifier) => {
          const isPublic = publicNames.includes(specifier.split(' ')[0]);
          return `import type { ${specifier} } from '${isPublic ? MAIN : source}';`;
        })
        .join('\n');
    });
    fs.writeFileSync(file, rewritten);
  }
}

/** Reads a declaration for each source file under `from`, and writes one for each entry under `to`. */
module.exports = function rollUpTypes(from, to) {
  function rollUp(folder, compilerState) {
    const { succeeded } = Extractor.invoke(configOf(from, to, folder), {
      compilerState,
      messageCallback: (message) => (message.handled = message.logLevel === 'info'),
    });
    if (!succeeded) throw new Error(`The declarations of src/${folder} could not be rolled up`);
    const rolledUp = read(indexOf(to, folder)).replaceAll(`from '${MAIN}'`, "from '../index'");
    // API Extractor drops these two, which make `$injector.get` typed.
    const mainImport = folder === '.' ? '' : "import '../index';\n";
    const augmentations = read(indexOf(from, folder)).match(AUGMENTATION) ?? [];
    fs.writeFileSync(indexOf(to, folder), [mainImport + rolledUp, ...augmentations].join('\n'));
  }

  rollUp('.');
  const mainPackage = path.join(from, 'node_modules', MAIN);
  fs.cpSync(indexOf(to, '.'), indexOf(mainPackage, '.'));
  fs.writeFileSync(path.join(mainPackage, 'package.json'), JSON.stringify({ name: MAIN }));
  const publicNames = read(indexOf(to, '.')).match(EXPORTED_NAME);
  FOLDERS.forEach((folder) => importFromMain(path.join(from, folder), publicNames));
  const compilerState = CompilerState.create(configOf(from, to, '.'), {
    additionalEntryPoints: FOLDERS.map((folder) => indexOf(from, folder)),
  });
  FOLDERS.forEach((folder) => rollUp(folder, compilerState));
};
