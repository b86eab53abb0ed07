import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { mustRun } from './run.js';
import { timed } from './times.js';

/**
 * @param {string[]} names
 * @returns {string | undefined}
 */
export function findOnPath(...names) {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

/**
 * Where a Chromium may be.
 * @param {string} platform
 * @param {NodeJS.ProcessEnv} env
 * @returns {string[]}
 */
export function browserPlaces(platform, env) {
  /** @type {(folders: (string | undefined)[], files: string[]) => string[]} */
  const within = (folders, files) =>
    files.flatMap((file) => folders.flatMap((folder) => (folder ? [join(folder, file)] : [])));
  if (platform === 'darwin')
    return within(
      ['/Applications', env.HOME && join(env.HOME, 'Applications')],
      ['Google Chrome', 'Chromium', 'Microsoft Edge'].map((name) => `${name}.app/Contents/MacOS/${name}`),
    );
  if (platform === 'win32')
    return within(
      [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA],
      ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'],
    );
  return within(env.PATH?.split(delimiter) ?? [], [
    'chromium',
    'chromium-browser',
    'google-chrome',
    'google-chrome-stable',
  ]);
}

/** @returns {string | undefined} A Chromium for the browser console's tests. */
export function findBrowser() {
  return process.env.STORYSCOPE_BROWSER || browserPlaces(process.platform, process.env).find(existsSync);
}

/** @returns {string[]} The Debian packages that hold what this Linux machine lacks. */
function missingPackages() {
  const libraries =
    spawnSync(findOnPath('ldconfig') ?? '/sbin/ldconfig', ['-p'], { encoding: 'utf8' }).stdout ?? '';
  const fonts = spawnSync('fc-list', [], { encoding: 'utf8' }).stdout ?? '';
  const present = {
    xvfb: Boolean(process.env.DISPLAY || findOnPath('xvfb-run')),
    xauth: Boolean(process.env.DISPLAY || findOnPath('xauth')),
    'libgtk-3-0': libraries.includes('libgtk-3.so.0'),
    libnss3: libraries.includes('libnss3.so'),
    libasound2: libraries.includes('libasound.so.2'),
    libgbm1: libraries.includes('libgbm.so.1'),
    'fonts-dejavu-core': fonts !== '',
    chromium: findBrowser() !== undefined,
    ffmpeg: findOnPath('ffmpeg') !== undefined,
    unzip: findOnPath('unzip') !== undefined,
    python3: findOnPath('python3') !== undefined,
    git: findOnPath('git') !== undefined,
  };
  return Object.entries(present).flatMap(([name, has]) => (has ? [] : [name]));
}

/**
 * Installs what Electron and the tests need on Linux.
 * @returns {Promise<void>}
 */
export async function ensureSystemPackages() {
  const missing = process.platform === 'linux' ? missingPackages() : [];
  if (missing.length > 0) await timed('Installing system packages', () => installPackages(missing));
}

/**
 * Installs Debian packages where that takes no password; else says what to install, and ends the script.
 * @param {string[]} missing
 * @returns {Promise<void>}
 */
export async function installPackages(missing) {
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0 || !findOnPath('apt-get')) {
    console.error(
      `The tests need these system packages. On Debian: sudo apt-get install ${missing.join(' ')}`,
    );
    process.exit(1);
  }
  console.error(`Installing system packages: ${missing.join(' ')}…`);
  /** @type {import('node:child_process').SpawnOptions} */
  const options = {
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    stdio: ['ignore', 'ignore', 2],
  };
  await mustRun('apt-get', ['update', '-qq'], options);
  await mustRun('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...missing], options);
}
