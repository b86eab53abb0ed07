import { lstatSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import which from 'which';
import type { Platform } from '../common/platform.js';
import { quote } from '../common/text/words.js';
import { launchFailed } from '../protocol/errors.js';

/** The path of the first of these commands that exists. Throws `LAUNCH_FAILED` if none does. */
export function findProgram(
  names: [string, ...string[]],
  cwd: string,
  env: NodeJS.ProcessEnv,
  { hasPermissions }: Platform,
): string {
  const path = env.PATH ?? env.Path ?? '';
  const hasFolder = /[\\/]/.test(names[0]);
  for (const name of names) {
    const command = hasFolder ? resolve(cwd, name) : name;
    const found =
      which.sync(command, { path, nothrow: true }) ?? (hasPermissions ? undefined : findAlias(command, path));
    if (found) return found;
  }
  throw launchFailed(
    hasFolder
      ? `The command ${quote(names[0])} is no executable file in ${cwd}.`
      : `The command ${quote(names[0])} was not found. Install it, or give its full path in storyscope.json. PATH is ${path}`,
  );
}

/** A Microsoft Store app is on the PATH as a link that can be run but not followed, so `which` misses it. */
function findAlias(command: string, path: string): string | undefined {
  const file = /\.exe$/i.test(command) ? command : `${command}.exe`;
  return path
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => resolve(folder.replace(/^"(.*)"$/, '$1'), file))
    .find((candidate) => {
      try {
        return lstatSync(candidate).isSymbolicLink();
      } catch {
        return false;
      }
    });
}
