// The linters, the formatter, the type checkers and the search for dead code. They run concurrently, and print only what is wrong.
import { existsSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root, run, tool } from './run.js';
import { sourceFingerprint } from './setup.js';
import { timed } from './times.js';

const CACHES = join(root, 'node_modules', '.cache', 'storyscope');
const LINTED = /\.(?:[cm]?[jt]s|tsx|vue)$/;
const PYTHON = /\.py$|^pyrightconfig\.json$/;
/** A change to one of these can make any file fail. */
const SETTINGS =
  /^(?:eslint\.config\.js|\.prettier\w+(?:\.json)?|package-lock\.json|scripts\/lib\/import-rules\.js)$/;

/**
 * @param {string} advice Printed if it fails, since the output of concurrent checks does not say whose it is.
 * @param {Promise<number>} check
 * @returns {Promise<number>}
 */
async function explained(advice, check) {
  const code = await check;
  if (code !== 0) console.error(advice);
  return code;
}

/**
 * @param {Promise<number>[]} runs
 * @returns {Promise<number>} The first exit code that is not 0.
 */
async function together(runs) {
  return (await Promise.all(runs)).find((code) => code !== 0) ?? 0;
}

/**
 * @param {string[] | undefined} files
 * @returns {Promise<number>}
 */
async function lint(files) {
  if (files?.length === 0) return 0;
  // A rule that uses types can fail in a file that did not change, so a cache holds only while no source changes.
  const cache = join(CACHES, 'eslint', sourceFingerprint());
  if (!existsSync(cache)) rmSync(dirname(cache), { recursive: true, force: true });
  const chosen = files ?? ['--cache', '--cache-strategy=content', `--cache-location=${cache}`];
  return run(...tool('eslint/bin/eslint.js', '--max-warnings=0', '--no-warn-ignored', ...chosen));
}

/**
 * @param {string[]} files
 * @returns {Promise<number>}
 */
async function checkFormat(files) {
  if (files.length === 0) return 0;
  const cache = ['--cache', '--cache-strategy=content', `--cache-location=${join(CACHES, 'prettier')}`];
  const flags = ['--check', '--ignore-unknown', '--log-level=warn', ...cache];
  return run(...tool('prettier/bin/prettier.cjs', ...flags, ...files));
}

/** @returns {Promise<number>} */
function checkTypes() {
  return together(
    Object.entries({
      node: 'typescript/bin/tsc',
      example: 'typescript/bin/tsc',
      mail: 'vue-tsc/bin/vue-tsc.js',
      web: 'vue-tsc/bin/vue-tsc.js',
    }).map(([project, compiler]) => {
      const cache = ['--incremental', '--tsBuildInfoFile', join(CACHES, `${project}.tsbuildinfo`)];
      return run(...tool(compiler, '-p', `tsconfig.${project}.json`, ...cache));
    }),
  );
}

/** @returns {Promise<number>} */
function checkPython() {
  return together([run(process.execPath, ['scripts/lint-python.js']), run(...tool('pyright/index.js'))]);
}

/**
 * @param {string[]} [changed] Existing files, from the root. Without them, every file is checked. Types and dead code always are.
 * @returns {Promise<number>} The exit code.
 */
export function runStaticChecks(changed) {
  const files = changed?.some((file) => SETTINGS.test(file)) ? undefined : changed;
  const hasPython = files?.some((file) => PYTHON.test(file)) ?? true;
  return timed('Static checks', () =>
    together([
      explained('ESLint failed.', lint(files?.filter((file) => LINTED.test(file)))),
      explained('Prettier failed. "npm run format" fixes formatting.', checkFormat(files ?? ['.'])),
      explained('The type check failed.', checkTypes()),
      explained('Knip found dead code.', run(...tool('knip/bin/knip.js', '--no-progress'))),
      ...(hasPython ? [explained('Ruff or Pyright failed.', checkPython())] : []),
    ]),
  );
}
