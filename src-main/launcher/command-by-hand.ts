import { isAbsolute } from 'node:path';
import { shellCommand } from '../common/shell.js';
import { thisPlatform } from '../installation/this-platform.js';
import type { LaunchCommand } from './command.js';

/** What to type in a terminal to start a module. `pythonPath` is the folder that holds the Python client. */
export function commandByHand(
  { program, args, cwd, script }: LaunchCommand,
  variables: Record<string, string>,
  pythonPath: string,
  { shell } = thisPlatform,
): string {
  const isPython = /python|[\\/]pyw?\.exe$/i.test(program) || args.some((arg) => /\.py$/i.test(arg));
  const node = script && isAbsolute(script.node) ? script.node : 'node';
  const words = [...(program === process.execPath ? [node, '--enable-source-maps'] : [program]), ...args];
  const python = isPython && { PYTHONPATH: pythonPath };
  return shellCommand({ cwd, variables: { ...variables, ...python }, words }, shell);
}
