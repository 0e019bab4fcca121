const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');

const readonly = (...names) => Object.fromEntries(names.map((name) => [name, 'readonly']));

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
