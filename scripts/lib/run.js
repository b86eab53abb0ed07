import { spawn, spawnSync } from 'node:child_process';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url)).replace(/[\\/]$/, '');
/** For large downloads, which every clone shares. */
export const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'storyscope');

/**
 * Runs a command to its end, passing on the signals that would stop us, and returns its exit code.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<number>}
 */
export function run(command, args, options = {}) {
  const child = spawn(command, args, { cwd: root, stdio: 'inherit', ...options });
  // On Windows, Ctrl+C reaches the child too, and `kill` would end it before it has cleaned up.
  /** @param {NodeJS.Signals} signal */
  const forward = (signal) => void (process.platform !== 'win32' && child.kill(signal));
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];
  for (const signal of signals) process.on(signal, forward);
  return new Promise((resolve) => {
    child.once('error', (error) => {
      console.error(`Cannot run ${command}: ${error.message}`);
      resolve(1);
    });
    child.once('exit', (code) => resolve(code ?? 1));
  }).finally(() => signals.forEach((signal) => process.off(signal, forward)));
}

/**
 * npm runs a script in a shell. A signal that is sent to npm alone ends npm or that shell, and never reaches the script.
 * From now on, this process sends itself SIGTERM when either has gone.
 * @returns {void}
 */
export function endWithNpm() {
  if (process.platform === 'win32' || !process.env.npm_lifecycle_event) return;
  const parent = process.ppid;
  const { stdout } = spawnSync('ps', ['-o', 'ppid=,comm=', '-p', String(parent)], { encoding: 'utf8' });
  const [, aboveShell = parent] = /^\s*(\d+) .*sh$/m.exec(stdout ?? '') ?? [];
  const timer = setInterval(() => {
    if (process.ppid === parent && isRunning(Number(aboveShell))) return;
    clearInterval(timer);
    process.kill(process.pid, 'SIGTERM');
  }, 250).unref();
}

/** @param {number} pid */
function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code !== 'ESRCH';
  }
}

/**
 * Like `run`, but a failure ends this script too.
 * @param {Parameters<typeof run>} call
 * @returns {Promise<void>}
 */
export async function mustRun(...call) {
  const code = await run(...call);
  if (code !== 0) process.exit(code);
}

/**
 * The command and arguments that run npm, with no shell where npm itself started us.
 * @param {string[]} args
 * @returns {[string, string[]]}
 */
export function npm(...args) {
  const cli = process.env.npm_execpath;
  return cli?.endsWith('npm-cli.js') ? [process.execPath, [cli, ...args]] : ['npm', args];
}

/**
 * The command and arguments that run a script of an installed package.
 * @param {string} script
 * @param {string[]} args
 * @returns {[string, string[]]}
 */
export function tool(script, ...args) {
  return [process.execPath, [join(root, 'node_modules', script), ...args]];
}
