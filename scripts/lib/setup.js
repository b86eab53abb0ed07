import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { MAIL_PAGE_SOURCES } from './mail-pages.js';
import { mustRun, npm, root } from './run.js';
import { timed } from './times.js';

const BUILD_INPUTS = [
  'src-main',
  'src-preload',
  'src-renderer',
  'scripts',
  ...MAIL_PAGE_SOURCES.map((path) => `resources/mail/${path}`),
  'electron.vite.config.ts',
  'package.json',
  'package-lock.json',
];
const INSTALL_STAMP = join(root, 'node_modules', '.storyscope-installed');
export const BUILD_STAMP = join(root, 'out', '.built-from');

/**
 * @param {string[]} inputs
 * @returns {string}
 */
function fingerprint(inputs) {
  const hash = createHash('sha256');
  /** @param {string} path */
  const add = (path) => {
    const full = join(root, path);
    if (!statSync(full).isDirectory()) hash.update(path).update(readFileSync(full));
    else for (const name of readdirSync(full).sort()) add(`${path}/${name}`);
  };
  inputs.filter((input) => existsSync(join(root, input))).forEach(add);
  return hash.digest('hex');
}

/**
 * @param {string} stamp
 * @param {string} expected
 * @returns {boolean}
 */
function isCurrent(stamp, expected) {
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === expected;
}

/** @returns {string} */
export function sourceFingerprint() {
  return fingerprint(BUILD_INPUTS);
}

/**
 * npm only warns, and the bundler and Electron's installer then fail obscurely: both `require` an ES module.
 * @param {string} version Node's.
 * @returns {string | undefined}
 */
export function whyUnsupported(version) {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return undefined;
  return `This is Node ${version}. Storyscope needs 22.12 or later, or 20.19 or a later 20. Install one from nodejs.org.`;
}

/** @returns {boolean} Whether npm has installed since the lock file last changed. */
function installedByHand() {
  const record = statSync(join(root, 'node_modules', '.package-lock.json'), { throwIfNoEntry: false });
  return (
    record !== undefined &&
    existsSync(join(root, 'node_modules', 'vite')) &&
    record.mtimeMs >= statSync(join(root, 'package-lock.json')).mtimeMs - 2000
  );
}

/** @returns {Promise<void>} */
export async function ensureInstalled() {
  const problem = whyUnsupported(process.versions.node);
  if (problem) {
    console.error(problem);
    process.exit(1);
  }
  const expected = fingerprint(['package-lock.json']);
  if (isCurrent(INSTALL_STAMP, expected)) return;
  if (!installedByHand()) {
    console.error('Installing dependencies…');
    // No dependency needs its script: native code comes prebuilt, and Electron fetches itself on first use.
    const flags = ['--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
    await timed('Installing dependencies', () =>
      mustRun(...npm('ci', ...flags), { stdio: ['ignore', 2, 2] }),
    );
  }
  writeFileSync(INSTALL_STAMP, expected);
}

/** @returns {Promise<void>} */
export async function ensureBuilt() {
  await ensureInstalled();
  if (!isCurrent(BUILD_STAMP, sourceFingerprint()))
    await timed('Building', () =>
      mustRun(process.execPath, [join(root, 'scripts', 'build.js')], { stdio: ['ignore', 2, 2] }),
    );
}

/**
 * Installs the packages of a folder that is kept out of the product's own install.
 * @param {string} folder
 * @param {string} what
 * @returns {Promise<void>}
 */
export async function ensureInstalledIn(folder, what) {
  const stamp = join(folder, 'node_modules', '.storyscope-installed');
  const expected = fingerprint([relative(root, join(folder, 'package-lock.json'))]);
  if (isCurrent(stamp, expected)) return;
  console.error(`Installing ${what}…`);
  await mustRun(...npm('ci', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'), {
    cwd: folder,
    stdio: ['ignore', 2, 2],
  });
  writeFileSync(stamp, expected);
}
