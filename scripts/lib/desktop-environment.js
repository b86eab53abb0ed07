import { dirname } from 'node:path';
import { electronForTests } from './electron-runtime.js';
import { run } from './run.js';
import { ensureSystemPackages, findBrowser } from './system-packages.js';

/**
 * Runs a command with a display, an Electron and a browser at hand, and returns its exit code.
 * @param {string} command
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} [variables] Changes to its environment.
 * @returns {Promise<number>}
 */
export async function runWithDesktop(command, args, variables = {}) {
  await ensureSystemPackages();
  const electron = await electronForTests();
  const env = {
    ...process.env,
    ...variables,
    STORYSCOPE_ELECTRON: electron,
    STORYSCOPE_BROWSER: findBrowser() ?? '',
  };
  if (process.platform !== 'linux') return run(command, args, { env });
  const linuxEnv = { ...env, ELECTRON_OVERRIDE_DIST_PATH: dirname(electron) };
  if (process.env.DISPLAY) return run(command, args, { env: linuxEnv });
  return run('xvfb-run', ['--auto-servernum', '--server-args=-screen 0 1920x1200x24', command, ...args], {
    env: linuxEnv,
  });
}
