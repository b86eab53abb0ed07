import { builtinModules } from 'node:module';
import js from '@eslint/js';
import prettier from 'eslint-config-prettier';
import vue from 'eslint-plugin-vue';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** What each folder of src-main may import, besides itself. Imports point at the pure core. */
const CORE = ['protocol', 'common', 'manifest', 'framework'];
const LAYERS = {
  protocol: [],
  common: ['protocol'],
  manifest: ['protocol', 'common'],
  framework: ['protocol', 'common', 'manifest'],
  sdk: ['protocol'],
  scenario: CORE,
  workspace: [...CORE, 'scenario'],
  store: CORE,
  bus: CORE,
  launcher: [...CORE, 'workspace'],
  host: [...CORE, 'scenario', 'workspace', 'store', 'bus', 'launcher', 'sdk'],
  cli: [...CORE, 'scenario', 'workspace', 'host', 'sdk'],
  playwright: [...CORE, 'scenario', 'workspace', 'sdk'],
  electron: [...CORE, 'workspace', 'host', 'bus'],
};

const NO_NODE = {
  regex: `^(node:|(${builtinModules.join('|')})$)`,
  message: 'This folder is pure: take it in as an interface.',
};
const NO_ELECTRON = {
  regex: '^electron($|/)',
  message: 'Only src-main/electron and src-preload import electron.',
};

const restrict = (...patterns) => ({ '@typescript-eslint/no-restricted-imports': ['error', { patterns }] });

const layerRules = Object.entries(LAYERS).map(([folder, allowed]) => {
  const pure = CORE.includes(folder);
  const others = Object.keys(LAYERS).filter((other) => other !== folder && !allowed.includes(other));
  return {
    files: [`src-main/${folder}/**`],
    rules: {
      ...restrict(
        {
          regex: `^(\\.\\./)+(${[...others, 'src-renderer', 'src-preload'].join('|')})/`,
          message: `${folder} may import: ${allowed.join(', ') || 'nothing'}.`,
        },
        ...(pure ? [NO_NODE] : []),
        ...(folder === 'electron' ? [] : [NO_ELECTRON]),
      ),
      ...(pure && {
        'no-restricted-globals': [
          'error',
          'process',
          'Buffer',
          'require',
          'setTimeout',
          'setImmediate',
          'performance',
          'Date',
        ],
      }),
    },
  };
});

export default defineConfig(
  { ignores: ['out', 'dist', 'test-results', 'playwright-report', '**/node_modules'] },
  js.configs.recommended,
  typescript.configs.recommended,
  vue.configs['flat/recommended'],
  { languageOptions: { globals: globals.node } },
  {
    files: ['src-*/**/*.ts', 'src-renderer/**/*.vue'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: {
        projectService: true,
        tsconfigRootDir: import.meta.dirname,
        extraFileExtensions: ['.vue'],
      },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      // Stores and clients hand out plain functions that use no `this`.
      '@typescript-eslint/unbound-method': 'off',
      eqeqeq: ['error', 'always', { null: 'ignore' }],
    },
  },
  {
    files: ['**/*.vue'],
    extends: [vue.configs['flat/base']],
    languageOptions: { parserOptions: { parser: typescript.parser } },
    rules: { 'vue/no-v-html': 'error', 'vue/require-default-prop': 'off' },
  },
  {
    // ESLint's type information stops at an imported .vue file; vue-tsc checks those.
    files: ['src-renderer/**'],
    rules: {
      '@typescript-eslint/no-unsafe-argument': 'off',
      '@typescript-eslint/no-unsafe-assignment': 'off',
    },
  },
  ...layerRules,
  {
    files: ['src-preload/**'],
    rules: restrict(NO_NODE, {
      regex: 'src-main/(?!protocol/)',
      message: 'The preload script uses the protocol alone.',
    }),
  },
  {
    files: ['src-renderer/**'],
    languageOptions: { globals: globals.browser },
    rules: restrict(
      NO_NODE,
      NO_ELECTRON,
      { regex: 'src-(main|preload)/', message: 'The renderer imports only types, from @protocol.' },
      {
        regex: '^@protocol$',
        allowTypeImports: true,
        message: 'The renderer imports only types from the protocol.',
      },
    ),
  },
  {
    files: ['tests/**'],
    languageOptions: { globals: globals.browser },
    rules: { 'no-empty-pattern': 'off' },
  },
  prettier,
);
