const fs = require('node:fs');

const wordsOf = (file) =>
  fs
    .readFileSync(file, 'utf8')
    .replace(/[\s*]+/g, ' ')
    .trim();

exports.hasPluralizeLicence = (file) =>
  wordsOf(file).includes(wordsOf(require.resolve('pluralize/LICENSE')));
