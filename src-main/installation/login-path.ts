import { spawn } from 'node:child_process';
import { delimiter } from 'node:path';
import { after, type Timer } from '../timing/clock.js';
import { thisPlatform } from './this-platform.js';

/** A shell's start-up file may hang on input or the network, and the window waits for the shell. */
const TIMEOUT_MS = 5000;
/** The tags separate the PATH from what start-up files print. `printenv` works in every shell, fish included. */
const SCRIPT = 'echo "<path>"; /usr/bin/printenv PATH; echo "</path>"';

function ask(shell: string, env: NodeJS.ProcessEnv, timeoutMs: number): Promise<string | undefined> {
  const child = spawn(shell, ['-ilc', SCRIPT], { env, stdio: ['ignore', 'pipe', 'ignore'], detached: true });
  let printed = '';
  let timer: Timer;
  return new Promise<string | undefined>((resolve) => {
    timer = after(timeoutMs, () => resolve(undefined));
    child.on('error', () => resolve(undefined)).on('close', () => resolve(undefined));
    child.stdout.setEncoding('utf8').on('data', (text: string) => {
      printed += text;
      const [, path] = /<path>\n(.+)\n<\/path>/.exec(printed) ?? [];
      if (path !== undefined) resolve(path);
    });
  }).finally(() => {
    timer.cancel();
    child.stdout.destroy();
    // An interactive shell ignores SIGTERM.
    child.kill('SIGKILL');
  });
}

/**
 * The PATH that the user has in a terminal. An app started from the Dock or a launcher has only the system's,
 * without Homebrew, nvm, fnm or Volta.
 */
export async function loginPath(
  env: NodeJS.ProcessEnv,
  { loginShell, toolFolders } = thisPlatform,
  timeoutMs = TIMEOUT_MS,
): Promise<string | undefined> {
  const isFromTerminal = env.TERM !== undefined && !['dumb', 'linux'].includes(env.TERM);
  if (loginShell === null || isFromTerminal) return env.PATH;
  const first = (await ask(env.SHELL || loginShell, env, timeoutMs))?.split(delimiter) ?? toolFolders;
  return [...new Set([...first, ...(env.PATH?.split(delimiter) ?? [])])].join(delimiter);
}
