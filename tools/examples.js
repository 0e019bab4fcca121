const ts = require('typescript');

/** The `js` and `ts` blocks of a page of the manual, each under its heading. */
exports.examplesOf = function examplesOf(markdown) {
  const examples = [];
  let heading;
  for (const [, title, language, code] of markdown.matchAll(
    /^#+ (.*?)\r?$|^```(\w*)\r?\n(.*?)^```/gms,
  )) {
    if (title) heading = title;
    if (language === 'js') examples.push({ heading, language, code });
    if (language === 'ts')
      examples.push({
        heading,
        language,
        code: ts.transpile(code, { target: 'esnext' }),
        source: code,
      });
  }
  return examples;
};
