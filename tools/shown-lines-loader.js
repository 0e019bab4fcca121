/** Gives the lines of a demo file between `// #region shown` and `// #endregion`, as a string. */
module.exports = function shownLinesLoader(source) {
  const regions = [...source.matchAll(/^( *)\/\/ #region shown\r?\n(.*?)^ *\/\/ #endregion/gms)];
  if (!regions.length) throw new Error(`${this.resourcePath} has no "#region shown"`);
  const shown = regions.map(([, indent, lines]) =>
    lines.replace(new RegExp(`^${indent}`, 'gm'), ''),
  );
  return `export default ${JSON.stringify(shown.join('\n').trimEnd())};`;
};
