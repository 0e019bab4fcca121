const fs = require('node:fs');
const { BannerPlugin, Compilation } = require('webpack');

const LICENCE = fs.readFileSync(require.resolve('pluralize/LICENSE'), 'utf8').trim();

/** The mock entry bundles pluralize. Added after minifying, its licence stays in the files that `test` names. */
exports.pluralizeLicence = (test) =>
  new BannerPlugin({
    test,
    banner: `Includes pluralize.\n\n${LICENCE}`,
    stage: Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE + 1,
  });
