// The test suites, each as a function of its runner's arguments that returns the exit code.
import { runWithDesktop } from './desktop-environment.js';
import { run, tool } from './run.js';
import { ensureSystemPackages } from './system-packages.js';
import { timed } from './times.js';

/**
 * For suites that reach no registry. With this variable set, Node reads all of its certificates as it starts, which
 * can triple the time that takes, and the tests start thousands of processes.
 */
const OFFLINE = { NODE_EXTRA_CA_CERTS: undefined };

/**
 * @param {string[]} args
 * @returns {Promise<number>}
 */
async function node(args) {
  await ensureSystemPackages();
  return timed('Unit and integration tests', () =>
    run(...tool('vitest/vitest.mjs', 'run', ...args), { env: { ...process.env, ...OFFLINE } }),
  );
}

/**
 * @param {string[]} args
 * @returns {Promise<number>}
 */
function e2e(args) {
  return timed('Electron and browser tests', () =>
    runWithDesktop(...tool('@playwright/test/cli.js', 'test', ...args), OFFLINE),
  );
}

/**
 * @param {string[]} args
 * @returns {Promise<number>}
 */
function install(args) {
  return timed('Installing and packaging', () =>
    runWithDesktop(...tool('@playwright/test/cli.js', 'test', '--config=tests/install', ...args)),
  );
}

export const SUITES = { node, e2e, install };
