// Compares the built declarations with the reports under api/, or with --update rewrites those.
const path = require('node:path');
const { Extractor, ExtractorConfig } = require('@microsoft/api-extractor');
const { ENTRIES } = require('./entries');
const { ROOT } = require('./run');

for (const [name, folder] of Object.entries(ENTRIES)) {
  const entry = path.join(ROOT, 'dist/types', folder, 'index.d.ts');
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: path.join(ROOT, 'package.json'),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [entry],
          compilerOptions: { strict: true, types: [], lib: ['es2020', 'dom'] },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: path.join(ROOT, 'api'),
        reportTempFolder: path.join(ROOT, 'build/api'),
      },
      messages: {
        extractorMessageReporting: {
          default: { logLevel: 'error' },
          // Another entry names types of the main one, which has them in its own report.
          'ae-forgotten-export': { logLevel: folder === '.' ? 'error' : 'none' },
          'ae-missing-release-tag': { logLevel: 'none' },
        },
      },
    },
  });
  const { succeeded } = Extractor.invoke(config, { localBuild: process.argv.includes('--update') });
  if (!succeeded) process.exitCode = 1;
}
