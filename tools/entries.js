/** The package's entries beside the main one. Each is a folder of `src`, and a file in `dist`. */
const FOLDERS = ['query', 'persist', 'mock', 'devtools'];

/** The name of each entry's files in `dist`, and the folder of its `index.ts` within `src`. */
const ENTRIES = {
  'q-utils': '.',
  ...Object.fromEntries(FOLDERS.map((folder) => [`q-utils-${folder}`, folder])),
};

module.exports = { ENTRIES, FOLDERS };
