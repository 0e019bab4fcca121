const { codeOf, codesIn, filesIn, PAGES, publicMembers, read } = require('./manual-coverage');

/** What an app hands in as an existing object, such as `localStorage`, and does not write itself. */
const NOT_OPTIONS = ['MockStorage'];

describe('the manual', () => {
  it('has a section for each code of an error or warning, and for no other', () => {
    const codes = codesIn(filesIn('src', /\.ts$/).map(read).join());
    const headings = [...read('docs/errors.md').matchAll(/^## ([a-z]+)$/gm)].map(
      ([, code]) => code,
    );
    expect(codes).toContain('badarg');
    expect(headings.sort()).toEqual(codes);
  });

  it('has the name of each option and member in an example', () => {
    const words = new Set(
      PAGES.map(codeOf)
        .join()
        .match(/[\w$]+/g),
    );
    const members = publicMembers().filter(([owner]) => !NOT_OPTIONS.includes(owner));
    expect(members).toContain(['ShareRule', 'keepOnWrite']);
    expect(members.filter(([, name]) => !words.has(name))).toEqual([]);
  });

  it('has no page of examples that no spec reads', () => {
    const specs = filesIn('spec', /\.js$/).map(read).join();
    expect(PAGES.filter((page) => codeOf(page) && !specs.includes(page))).toEqual([]);
  });

  it('lists each page in the README', () => {
    expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
  });
});
