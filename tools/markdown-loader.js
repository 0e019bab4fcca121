const { examplesOf } = require('./examples');

/**
 * Turns a page of the manual into a script of its examples, so that the specs run them. With the
 * query `?examples`, it gives a list of them, each under its heading.
 */
module.exports = function markdownLoader(markdown) {
  const examples = examplesOf(markdown);
  if (!examples.length) throw new Error(`${this.resourcePath} has no example to run`);
  if (this.resourceQuery === '?examples') return `export default ${JSON.stringify(examples)};`;
  return examples.map(({ code }) => `{\n${code}}`).join('\n');
};
