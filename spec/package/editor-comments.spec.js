const path = require('node:path');
const ts = require('typescript');
const { ENTRIES } = require('../../tools/entries');
const { ROOT } = require('../../tools/run');

/** Interfaces whose functions an app writes, and does not call. */
const WRITTEN_BY_APP = /(Options|Defaults|Policy|Rule|Storage|Source|Config)$/;

/** Each member of an interface that an entry exports. */
function publicMembers() {
  const entries = Object.values(ENTRIES).map((folder) =>
    path.join(ROOT, 'src', folder, 'index.ts'),
  );
  const program = ts.createProgram(entries, { noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const resolve = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return entries
    .flatMap((file) =>
      checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))),
    )
    .flatMap((symbol) => resolve(symbol).declarations)
    .filter(ts.isInterfaceDeclaration)
    .flatMap(({ name, members }) =>
      members.map((node) => ({
        node,
        owner: name.text,
        name: `${name.text}.${node.name?.getText() ?? '()'}`,
      })),
    );
}

const isFunction = (node) =>
  ts.isMethodSignature(node) ||
  ts.isCallSignatureDeclaration(node) ||
  ts.isFunctionTypeNode(node.type);
const hasComment = (node) => ts.getJSDocCommentsAndTags(node).some(({ comment }) => comment);
const hasExample = (node) =>
  ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'example');

describe('in an editor,', () => {
  let members;
  const namesOf = (some) => some.map(({ name }) => name);
  beforeAll(() => (members = publicMembers()));

  it('each public function, option and member has a comment', () => {
    expect(namesOf(members)).toContain('PollOptions.interval');
    expect(namesOf(members.filter(({ node }) => !hasComment(node)))).toEqual([]);
  });

  it('each public function has an example', () => {
    const functions = members.filter(
      ({ node, owner }) => isFunction(node) && !WRITTEN_BY_APP.test(owner),
    );
    expect(namesOf(functions)).toEqual(jasmine.arrayContaining(['QUtils.retry', 'Query.()']));
    expect(namesOf(functions.filter(({ node }) => !hasExample(node)))).toEqual([]);
  });
});
