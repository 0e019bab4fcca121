const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const ts = require('typescript');
const { ENTRIES, FOLDERS } = require('../../tools/entries');
const { ROOT } = require('../../tools/run');

const MOST_FILES = 150;
const MOST_BYTES = 6500000;

const forEachEntry = (extensions) =>
  Object.keys(ENTRIES).flatMap((entry) => extensions.map((each) => `dist/${entry}.${each}`));
const declarationsIn = (root) =>
  Object.values(ENTRIES).map((folder) => path.posix.join('dist', root, folder, 'index.d.ts'));

const readFrom = (folder, file) => fs.readFileSync(path.join(folder, file), 'utf8');

/** What an editor shows for each export of these files, and for each member of an export. */
function commentsOf(folder, files) {
  const paths = files.map((file) => path.join(folder, file));
  const program = ts.createProgram(paths, { types: [] });
  const checker = program.getTypeChecker();
  const commentOf = (symbol) =>
    [symbol.getDocumentationComment(checker), ...symbol.getJsDocTags().map(({ text }) => text)]
      .map(ts.displayPartsToString)
      .join(' ')
      .replace(/\s+/g, ' ');

  const comments = {};
  paths.forEach((file, index) => {
    const entry = checker.getSymbolAtLocation(program.getSourceFile(file));
    for (const exported of checker.getExportsOfModule(entry)) {
      const isAlias = exported.flags & ts.SymbolFlags.Alias;
      const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
      const name = `${Object.keys(ENTRIES)[index]} ${exported.name}`;
      comments[name] = commentOf(symbol);
      symbol.members?.forEach((member) => (comments[`${name}.${member.name}`] = commentOf(member)));
    }
  });
  return comments;
}

/** Specs of the files in the installed package, whose folder `getInstalled` gives. */
exports.describeContents = function describeContents(getInstalled) {
  const read = (file) => readFrom(getInstalled(), file);
  const statOf = (file) => fs.statSync(path.join(getInstalled(), file));
  const filesLike = (pattern) =>
    fs
      .readdirSync(getInstalled(), { recursive: true })
      .map((file) => file.replaceAll(path.sep, '/'))
      .filter((file) => pattern.test(file) && statOf(file).isFile());

  it(`has at most ${MOST_FILES} files and ${MOST_BYTES} bytes`, () => {
    const files = filesLike(/./);
    const bytes = files.reduce((sum, file) => sum + statOf(file).size, 0);
    console.log(`The package has ${files.length} files and ${bytes} bytes`);
    expect(files.length).toBeLessThanOrEqual(MOST_FILES);
    expect(bytes).toBeLessThanOrEqual(MOST_BYTES);
  });

  it('resolves each entry, each script-tag file and package.json', () => {
    const { resolve } = createRequire(path.join(getInstalled(), '../../app.js'));
    const paths = ['.', ...FOLDERS, ...forEachEntry(['js', 'min.js']), 'package.json'];
    for (const each of paths)
      expect(() => resolve(path.posix.join('angularjs-q-utils', each))).not.toThrow();
  });

  it('has one file of declarations for each entry and compiler range', () => {
    expect(filesLike(/\.ts$/)).toEqual(
      jasmine.arrayWithExactContents(['types', 'types-3.9'].flatMap(declarationsIn)),
    );
  });

  it('has the declarations of the build, and its pointers to them', () => {
    const files = filesLike(/\.m?ts$|\/package\.json$/);
    expect(files).toContain('query/package.json');
    expect(files.filter((file) => read(file) !== readFrom(ROOT, file))).toEqual([]);
  });

  it("has no copy of the main entry's types in another entry", () => {
    const [inMain, ...inOthers] = declarationsIn('types').map(
      (file) => read(file).match(/(?<=declare (class|interface|type) )\w+/g) ?? [],
    );
    expect(inMain).toContain('CancelOptions');
    expect(inOthers.flat().filter((name) => inMain.includes(name))).toEqual([]);
  });

  for (const root of ['types', 'types-3.9']) {
    it(`has the exports of the source in dist/${root}, with their comments`, () => {
      const sources = Object.values(ENTRIES).map((folder) => `src/${folder}/index.ts`);
      const comments = commentsOf(getInstalled(), declarationsIn(root));
      expect(comments['q-utils QUtils.retry']).toMatch(/\w+ \w+/);
      expect(comments).toEqual(commentsOf(ROOT, sources));
    });
  }

  it('has a source map for each built file, which names its TypeScript files', () => {
    for (const file of forEachEntry(['js', 'min.js', 'cjs', 'mjs'])) {
      const { sources } = JSON.parse(read(`${file}.map`));
      const named = sources.filter((source) => source.endsWith('.ts'));
      expect(named.length).withContext(file).toBeGreaterThan(0);
      expect(named.filter((source) => !fs.existsSync(path.join(ROOT, 'dist', source)))).toEqual([]);
    }
  });

  it('has the TypeScript only in the maps of the minified files', () => {
    expect(filesLike(/\.map$/).filter((file) => JSON.parse(read(file)).sourcesContent)).toEqual(
      jasmine.arrayWithExactContents(forEachEntry(['min.js.map'])),
    );
  });

  it('sends a debugger only to the maps that hold the TypeScript', () => {
    expect(filesLike(/^dist/).filter((file) => /^\/\/# sourceMap/m.test(read(file)))).toEqual(
      jasmine.arrayWithExactContents(forEachEntry(['min.js'])),
    );
  });
};
