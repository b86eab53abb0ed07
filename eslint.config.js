import js from '@eslint/js';
import prettier from 'eslint-config-prettier';
import vue from 'eslint-plugin-vue';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { importRule, PURE } from './scripts/lib/import-rules.js';
import { vueScriptParser } from './scripts/lib/vue-script-parser.js';

const CONFUSING_SYNTAX = [
  {
    selector: ':not(ExpressionStatement, ForStatement) > AssignmentExpression',
    message: 'Give an assignment a statement of its own.',
  },
  {
    selector:
      'AssignmentExpression[left.type="ArrayPattern"][right.type="ArrayExpression"], VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"][init.elements.length>1]',
    message: 'Assign one value in each statement.',
  },
];
const USE_THE_CLOCK = 'Use timing/clock.ts, which does not count time asleep.';

export default defineConfig(
  { ignores: ['out', '**/dist', 'test-results', 'playwright-report', '**/node_modules'] },
  js.configs.recommended,
  typescript.configs.recommended,
  vue.configs['flat/recommended'],
  { languageOptions: { globals: globals.node } },
  {
    // A pinned release's files are never changed.
    ignores: ['tests/releases/**'],
    rules: {
      'no-nested-ternary': 'error',
      'no-return-assign': ['error', 'always'],
      'no-sequences': ['error', { allowInParentheses: false }],
      'no-restricted-syntax': ['error', ...CONFUSING_SYNTAX],
    },
  },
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
    languageOptions: { parserOptions: { parser: vueScriptParser } },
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
  {
    files: ['src-*/**'],
    plugins: { storyscope: { rules: { imports: importRule } } },
    rules: { 'storyscope/imports': 'error' },
  },
  {
    files: PURE.map((folder) => `src-main/${folder}/**`),
    rules: {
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
    },
  },
  {
    files: ['src-main/**'],
    ignores: ['src-main/installation/this-platform.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        {
          object: 'process',
          property: 'platform',
          message: 'Add a fact to common/platform.ts, and ask thisPlatform.',
        },
      ],
    },
  },
  {
    files: ['src-main/**'],
    // The database and the list of launches are appended to, and their readers allow for a cut-off end.
    ignores: ['src-main/disk/**', 'src-main/store/database-files.ts', 'src-main/launcher/orphans.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '^(node:)?fs(/promises)?$',
              importNamePattern:
                '^(default|promises|open|createWriteStream|(writeFile|appendFile|copyFile|f?truncate)(Sync)?)$',
              message: 'Write with disk/write-file.ts, which never leaves a part of a file.',
            },
          ],
        },
      ],
    },
  },
  {
    files: ['src-main/**'],
    ignores: [
      'src-main/timing/**',
      // These run in a module's process.
      'src-main/{sdk,typescript}/**',
      // These only pace their work, and nothing fails when their time is up.
      'src-main/{bus/call-scheduler,host/runners/relauncher,store/database,workspace/scan/watcher}.ts',
    ],
    rules: {
      'no-restricted-syntax': [
        'error',
        ...CONFUSING_SYNTAX,
        ...[
          'CallExpression[callee.name="setTimeout"]',
          'ImportSpecifier[imported.name="setTimeout"]',
          'MemberExpression[object.name="performance"]',
          'MemberExpression[object.name="AbortSignal"][property.name="timeout"]',
          'BinaryExpression[operator!="-"][operator!="/"] > CallExpression[callee.object.name="Date"][callee.property.name="now"]',
        ].map((selector) => ({ selector, message: USE_THE_CLOCK })),
      ],
    },
  },
  {
    files: ['src-renderer/**', 'resources/{mail,templates/frameworks}/*/ui/**'],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['tests/**'],
    languageOptions: { globals: globals.browser },
    rules: { 'no-empty-pattern': 'off' },
  },
  prettier,
);
