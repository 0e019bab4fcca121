const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');
const { FOLDERS } = require('./tools/entries');

const readonly = (...names) => Object.fromEntries(names.map((name) => [name, 'readonly']));

const SERVICES = ['q-utils', 'http-tap', 'http-delay', 'emitter'];

/** Imports point down. An entry that bundled `work` would have error classes of its own. */
const MAY_IMPORT = {
  util: ['util'],
  work: ['util'],
  ...Object.fromEntries(SERVICES.map((folder) => [folder, ['util', 'work']])),
  cache: ['util', 'work', 'http-once'],
  'http-once': ['util', 'work', 'http-tap', 'cache'],
  'http-share': ['util', 'work', 'http-tap', 'cache', 'http-once'],
  ...Object.fromEntries(FOLDERS.map((folder) => [folder, ['util', 'index', 'internals']])),
};

module.exports = defineConfig(
  { ignores: ['build', 'dist'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommended],
    rules: {
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-namespace': ['error', { allowDeclarations: true }],
    },
  },
  {
    files: ['src/**'],
    rules: {
      'no-restricted-globals': ['error', 'Promise', 'setTimeout', 'setInterval'],
    },
  },
  ...Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
    files: [`src/${folder}/**`],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^\\.\\./(?!(${allowed.join('|')})(/|$))`,
              // Types cost nothing, and are how an entry knows the private services.
              allowTypeImports: allowed.includes('index'),
            },
          ],
        },
      ],
    },
  })),
  {
    files: ['spec/**'],
    languageOptions: {
      globals: { ...globals.browser, ...globals.jasmine, ...readonly('angular', 'SETTINGS') },
    },
    rules: { 'no-restricted-globals': ['error', 'fit', 'fdescribe', 'xit', 'xdescribe'] },
  },
  {
    // It is written as a project from before `import type` would be.
    files: ['spec/package/consumer/old-project.ts'],
    rules: { '@typescript-eslint/consistent-type-imports': 'off' },
  },
  {
    files: ['bench/*.mjs'],
    languageOptions: { globals: { ...globals.browser, ...readonly('angular', '_', 'gc') } },
  },
);
