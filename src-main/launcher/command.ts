import { delimiter, resolve } from 'node:path';
import { isFolder } from '../disk/is-folder.js';
import { thisPlatform } from '../installation/this-platform.js';
import { launchFailed } from '../protocol/errors.js';
import { binaryPath, namesItsInterpreter, runtimeOf, whyNotRunnable } from '../workspace/scan/executable.js';
import type { ModuleSettings } from '../workspace/settings/settings.js';
import { findProgram } from './find-program.js';

export interface LaunchCommand {
  program: string;
  args: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** The binary, if it runs through the TypeScript loader. */
  typescript?: string;
  /** Set for a binary that runs on Node. `node` is "auto", "built-in" or a program's path. */
  script?: { path: string; node: string };
}

export interface CommandSource {
  workspace: string;
  packageRoot: string;
  binary: string | null;
  /** With the workspace's `node`, unless the module has its own. */
  settings: ModuleSettings;
  /** The folder that holds the Python client. */
  pythonPath: string;
  /** The script that Node is to run before a module. */
  nodePreload: string;
  typescriptLoader: string;
}

/** By default, Python buffers its output to a pipe, and encodes it for the locale. */
const PYTHON_OUTPUT = { PYTHONUNBUFFERED: '1', PYTHONUTF8: '1', PYTHONIOENCODING: 'utf-8:backslashreplace' };

/**
 * Builds the command that starts a module. Throws `LAUNCH_FAILED` if the module cannot be started.
 * A script's command is for the built-in Node, until `choose-node.ts` has found a better one.
 */
export function commandFor(
  { workspace, packageRoot, binary, settings, pythonPath, nodePreload, typescriptLoader }: CommandSource,
  platform = thisPlatform,
): LaunchCommand {
  const cwd = settings.cwd === undefined ? packageRoot : resolve(workspace, settings.cwd);
  if (!isFolder(cwd)) throw launchFailed(`The folder to run in, ${cwd}, does not exist.`);
  const env: NodeJS.ProcessEnv = { ...inheritedEnvironment(), ...PYTHON_OUTPUT, ...settings.env };
  // Set for every command, because a wrapper script may start Python or Node.
  env.PYTHONPATH = [env.PYTHONPATH, pythonPath].filter(Boolean).join(delimiter);
  env.NODE_OPTIONS = `--require "${nodePreload.replace(/["\\]/g, '\\$&')}" ${env.NODE_OPTIONS ?? ''}`.trim();

  const [program, ...args] = settings.command ?? [];
  if (program !== undefined) return { program: findProgram([program], cwd, env, platform), args, cwd, env };

  const problem = whyNotRunnable(packageRoot, binary, platform);
  if (problem !== null || binary === null) throw launchFailed(problem ?? '');
  const path = binaryPath(packageRoot, binary);
  const asItself = { program: path, args: [], cwd, env };
  const onOwnNode = (args: string[]): LaunchCommand => {
    const { node = 'auto' } = settings;
    const isProgram = node !== 'auto' && node !== 'built-in';
    return {
      program: process.execPath,
      args,
      cwd,
      env: process.versions.electron ? { ...env, ELECTRON_RUN_AS_NODE: '1' } : env,
      script: { path, node: isProgram ? findProgram([node], workspace, env, platform) : node },
    };
  };
  switch (runtimeOf(binary)) {
    case 'node':
      return onOwnNode([path]);
    case 'typescript':
      if (namesItsInterpreter(path, platform)) return asItself;
      return { ...onOwnNode(['--require', typescriptLoader, path]), typescript: path };
    case 'python': {
      const python = findProgram(platform.pythonCommands, cwd, env, platform);
      return { program: python, args: [path], cwd, env: { PYTHONDONTWRITEBYTECODE: '1', ...env } };
    }
    case 'native':
      return asItself;
  }
}

export function inheritedEnvironment(): NodeJS.ProcessEnv {
  const env = { ...process.env };
  // This variable would make any Electron app that a module starts run as plain Node.
  delete env.ELECTRON_RUN_AS_NODE;
  return env;
}
