// Finds or downloads Electron's executable.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import type { Platform } from '../common/platform.js';
import { installation } from './installation.js';
import { thisPlatform } from './this-platform.js';

/** `cause` is a clause, and `remedy` whole sentences. */
export interface Obstacle {
  cause: string;
  remedy: string;
}

export interface ElectronSearch {
  env?: NodeJS.ProcessEnv;
  platform?: Platform;
  /** The folder of the `electron` package. */
  home?: string;
  onDownload?(): void;
}

const USE_A_COPY = 'set ELECTRON_OVERRIDE_DIST_PATH to the folder of an unpacked Electron';

/** Electron's installer prints only "fetch failed". This wrapper prints the underlying reason first. */
const INSTALL = `
const get = fetch;
globalThis.fetch = (...args) => get(...args).catch((error) => {
  let reason = error;
  while (reason.cause instanceof Error) reason = reason.cause;
  console.error('Error: ' + (reason.message || reason.code));
  throw error;
});
require('./install.js');`;

/** Returns the installer's own error, if it fails. */
function download(home: string, env: NodeJS.ProcessEnv): string | undefined {
  const proxy = env.HTTPS_PROXY || env.https_proxy || env.npm_config_https_proxy || env.npm_config_proxy;
  const { status, stderr, error } = spawnSync(process.execPath, ['-e', INSTALL], {
    cwd: home,
    encoding: 'utf8',
    // Unlike npm, the installer ignores a proxy unless it is told to use one.
    env: { ...env, ...(proxy && { ELECTRON_GET_USE_PROXY: 'true', HTTPS_PROXY: proxy }) },
  });
  if (status === 0) return undefined;
  return error?.message ?? /^\w*Error(?: \[\w+\])?: (.+)/m.exec(stderr)?.[1]?.trim() ?? stderr.trim();
}

/** Electron's executable. It is downloaded on first use, unless the environment names one. */
export function findElectron({
  env = process.env,
  platform: { electronFile } = thisPlatform,
  home = dirname(createRequire(join(installation.root, 'package.json')).resolve('electron')),
  onDownload,
}: ElectronSearch = {}): { executable: string } | Obstacle {
  const { STORYSCOPE_ELECTRON: file, ELECTRON_OVERRIDE_DIST_PATH: folder } = env;
  if (file || folder) {
    const executable = file ? resolve(file) : resolve(folder ?? '', electronFile);
    const variable = file ? 'STORYSCOPE_ELECTRON' : 'ELECTRON_OVERRIDE_DIST_PATH';
    return existsSync(executable)
      ? { executable }
      : { cause: `There is no Electron at ${executable}`, remedy: `Correct or unset ${variable}.` };
  }
  const executable = join(home, 'dist', electronFile);
  // The installer writes path.txt last.
  if (existsSync(executable) && existsSync(join(home, 'path.txt'))) return { executable };
  onDownload?.();
  const failure = download(home, env);
  return failure === undefined
    ? { executable }
    : {
        cause: `Electron could not be downloaded (${failure})`,
        remedy: `Set HTTPS_PROXY or ELECTRON_MIRROR if your network needs one, or ${USE_A_COPY}.`,
      };
}

/** Chromium refuses to run as root with its sandbox on. */
export function electronFlags(): string[] {
  return process.getuid?.() === 0 ? ['--no-sandbox'] : [];
}
