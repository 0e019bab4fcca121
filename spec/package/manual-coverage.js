const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');
const { examplesOf } = require('../../tools/examples');
const { ROOT } = require('../../tools/run');

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');

const filesIn = (folder, pattern) =>
  fs
    .readdirSync(path.join(ROOT, folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => path.posix.join(folder, ...name.split(path.sep)));

exports.read = read;
exports.filesIn = filesIn;

exports.PAGES = ['README.md', ...filesIn('docs', /\.md$/)];

/** The code of a page's examples, without comments. */
exports.codeOf = (page) =>
  examplesOf(read(page))
    .map(({ code }) => code.replace(/\/\/ .*/g, ''))
    .join('\n');

/** Each member of a public interface, as `[interface, member]`. */
exports.publicMembers = function publicMembers() {
  const members = [];
  for (const report of filesIn('api', /\.md$/)) {
    const [, code] = /```ts\r?\n([^]*)```/.exec(read(report));
    for (const node of ts.createSourceFile('api.ts', code, ts.ScriptTarget.Latest).statements) {
      if (!ts.isInterfaceDeclaration(node)) continue;
      node.members.forEach(({ name }) => name && members.push([node.name.text, name.text]));
    }
  }
  return members;
};

/** The codes of the errors and warnings in a text, such as `badarg`. */
exports.codesIn = (text) =>
  [...new Set([...text.matchAll(/\[\$qUtils:(\w+)\]/g)].map(([, code]) => code))].sort();
