// The import check: no circles, and every import points down.
const { FOLDERS: ENTRIES } = require('./entries');

const SERVICES = ['q-utils', 'http-tap', 'http-delay', 'emitter'];

/** What each folder of the main entry may import beside itself. */
const MAY_IMPORT = {
  util: [],
  work: ['util'],
  ...Object.fromEntries(SERVICES.map((folder) => [folder, ['util', 'work']])),
  cache: ['util', 'work', 'http-tap'],
  'http-once': ['util', 'work', 'http-tap', 'cache'],
  'http-share': ['util', 'work', 'http-tap', 'cache', 'http-once'],
};

/** Each folder of `src/query` may import only the folders before it, and the public types. */
const QUERY_FOLDERS = ['value', 'updates', 'fetch', 'pages', 'live', 'mutation'];

/** A rule that lets the folder `root/folder` import, of all in `root`, only itself and `allowed`. */
function onlyImports(root, folder, allowed, to = {}) {
  const names = [folder, ...allowed].join('|');
  return {
    name: `imports-of-${folder}`,
    severity: 'error',
    from: { path: `^${root}/${folder}/` },
    to: { path: `^${root}/`, pathNot: `^${root}/(${names})(/|\\.ts$)`, ...to },
  };
}

module.exports = {
  forbidden: [
    { name: 'no-circular', severity: 'error', from: {}, to: { circular: true } },
    // An import that is not followed could hide a circle.
    { name: 'not-to-unresolvable', severity: 'error', from: {}, to: { couldNotResolve: true } },
    ...Object.entries(MAY_IMPORT).map(([folder, allowed]) => onlyImports('src', folder, allowed)),
    // An entry that bundled `work` would have error classes of its own. Types cost nothing, and are
    // how an entry knows the private services.
    ...ENTRIES.map((folder) =>
      onlyImports('src', folder, ['util', 'index', 'internals'], {
        dependencyTypesNot: ['type-only'],
      }),
    ),
    ...QUERY_FOLDERS.map((folder, index) =>
      onlyImports('src/query', folder, [...QUERY_FOLDERS.slice(0, index), 'types']),
    ),
  ],
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
  },
};
