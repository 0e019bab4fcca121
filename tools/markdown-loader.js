/** Turns a page of the manual into a script of its `js` blocks, so that the specs run them. */
module.exports = function markdownLoader(markdown) {
  const blocks = [...markdown.matchAll(/^```js\r?\n(.*?)^```/gms)].map(([, code]) => `{\n${code}}`);
  if (!blocks.length) throw new Error(`${this.resourcePath} has no js block to run`);
  return blocks.join('\n');
};
