import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mustRun, npm, root } from './run.js';

const BUILD_INPUTS = [
  'src-main',
  'src-preload',
  'src-renderer',
  'scripts',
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
  const expected = fingerprint(['package-lock.json']);
  if (isCurrent(INSTALL_STAMP, expected)) return;
  if (!installedByHand()) {
    console.error('Installing dependencies…');
    // No dependency needs its script: native code comes prebuilt, and Electron fetches itself on first use.
    await mustRun(
      ...npm('ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'),
      { stdio: ['ignore', 2, 2] },
    );
  }
  writeFileSync(INSTALL_STAMP, expected);
}

/** @returns {Promise<void>} */
export async function ensureBuilt() {
  await ensureInstalled();
  if (!isCurrent(BUILD_STAMP, sourceFingerprint()))
    await mustRun(process.execPath, [join(root, 'scripts', 'build.js')], { stdio: ['ignore', 2, 2] });
}
