const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');
const { FOLDERS } = require('./entries');

const SRC = path.join(__dirname, '../src');

/** The files of `src/query` with property names that an app or the devtools read or write. */
const PUBLIC_FILES = [
  'query/index.ts',
  'query/types.ts',
  'query/snapshot.ts',
  'query/live/live-object.ts',
  'query/live/options.ts',
  'query/pages/options.ts',
];

function forEachNodeIn(file, visit) {
  const walk = (node) => {
    visit(node);
    ts.forEachChild(node, walk);
  };
  const source = ts.createSourceFile(
    file,
    fs.readFileSync(file, 'utf8'),
    ts.ScriptTarget.Latest,
    true,
  );
  ts.forEachChild(source, walk);
}

/** Whether a node declares a member of a class, an interface or an object type. */
function isMember(node) {
  return (
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isParameterPropertyDeclaration(node, node.parent)
  );
}

/** Whether a node declares a property that code outside the node's own class can see. */
function isVisibleProperty(node) {
  if (isMember(node)) return !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private);
  return ts.isObjectLiteralElementLike(node);
}

/** The files whose objects the query entry may meet. Other entries and `share` meet it only through those. */
function sourceFiles() {
  const unrelated = FOLDERS.filter((folder) => folder !== 'query').concat('http-share');
  return fs
    .readdirSync(SRC, { recursive: true })
    .map((file) => file.replaceAll(path.sep, '/'))
    .filter((file) => file.endsWith('.ts') && !unrelated.includes(file.split('/')[0]));
}

/**
 * The member names that only `src/query` knows, which the minifier may shorten. A name stays if it is
 * also a property in the main entry, in a public file or in AngularJS's types, or if it is a string,
 * as in `'value' in result`. Terser itself keeps the names of JavaScript and of the DOM.
 */
function privateQueryNames() {
  const members = new Set();
  const kept = new Set();
  const keepVisible = (node) => isVisibleProperty(node) && kept.add(node.name?.text);

  forEachNodeIn(require.resolve('@types/angular/index.d.ts'), keepVisible);
  for (const file of sourceFiles()) {
    const isPrivate = file.startsWith('query/') && !PUBLIC_FILES.includes(file);
    forEachNodeIn(path.join(SRC, file), (node) => {
      if (ts.isStringLiteralLike(node) && !ts.isLiteralTypeNode(node.parent)) kept.add(node.text);
      else if (!isPrivate) keepVisible(node);
      else if (isMember(node) && node.name?.text) members.add(node.name.text);
    });
  }
  return [...members].filter((name) => !kept.has(name));
}

module.exports = { privateQueryNames };
