// Which Node runs a JavaScript or TypeScript binary.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import spawn from 'cross-spawn';
import satisfies from 'semver/functions/satisfies.js';
import which from 'which';
import { engines } from '../../package.json';
import { launchFailed } from '../protocol/errors.js';
import type { NodeProgram } from '../protocol/schemas/events.js';
import { after } from '../timing/clock.js';
import type { LaunchCommand } from './command.js';

/** A version manager's stand-in for `node` may hang, on a prompt or a download. */
const VERSION_TIMEOUT_MS = 5000;
/** The SDK and the TypeScript loader are built for these. */
const RUNNABLE = '>=18';

export const BUILT_IN_NODE: NodeProgram = { version: process.versions.node };

/** The version that a program prints for `--version`, if it is Node's. A version manager answers by the folder. */
function versionOf(path: string, { cwd, env }: LaunchCommand): Promise<string | undefined> {
  return new Promise((resolve) => {
    const child = spawn(path, ['--version'], {
      cwd,
      env: { ...env, NODE_OPTIONS: undefined, ELECTRON_RUN_AS_NODE: undefined },
      stdio: ['ignore', 'pipe', 'ignore'],
      windowsHide: true,
    });
    let printed = '';
    const finish = (): void => {
      timer.cancel();
      child.kill('SIGKILL');
      child.stdout?.destroy();
      resolve(/^v(\d+\.\d+\.\d+)\S*\s*$/m.exec(printed)?.[1]);
    };
    const timer = after(VERSION_TIMEOUT_MS, finish);
    child.stdout?.setEncoding('utf8').on('data', (text: string) => {
      printed += text;
    });
    child.on('error', finish).on('close', finish);
  });
}

/** The `engines.node` of the nearest package.json that has one. */
function rangeAbove(path: string): string {
  const folder = dirname(path);
  if (folder === path) return '*';
  try {
    const text = readFileSync(join(folder, 'package.json'), 'utf8');
    const range = (JSON.parse(text) as { engines?: { node?: unknown } }).engines?.node;
    if (typeof range === 'string') return range;
  } catch {
    // There is none here, or Node will say what is wrong with it.
  }
  return rangeAbove(folder);
}

/**
 * The first `node` on the PATH that Storyscope supports, or else the built-in one. Among these, one that satisfies
 * the `engines` of the binary's own package comes first.
 */
export async function nodeFromPath(command: LaunchCommand, binary: string): Promise<NodeProgram> {
  const wanted = rangeAbove(binary);
  const path = command.env.PATH ?? command.env.Path ?? '';
  let first: NodeProgram | undefined;
  for (const found of (path && (await which('node', { path, all: true, nothrow: true }))) || []) {
    const version = await versionOf(found, command);
    if (version === undefined || !satisfies(version, engines.node)) continue;
    const node = { path: found, version };
    if (satisfies(version, wanted)) return node;
    first ??= node;
  }
  return first === undefined || satisfies(BUILT_IN_NODE.version, wanted) ? BUILT_IN_NODE : first;
}

/** The program that the `node` setting names. Throws `LAUNCH_FAILED` if that cannot run modules. */
async function namedNode(command: LaunchCommand, path: string): Promise<NodeProgram> {
  const version = await versionOf(path, command);
  if (version !== undefined && satisfies(version, RUNNABLE)) return { path, version };
  const found = version === undefined ? 'does not answer --version as Node does' : `is Node ${version}`;
  throw launchFailed(`The "node" of storyscope.json, ${path}, ${found}. Name Node 18 or later, or "auto".`);
}

/** Looks for the Node of a command. Undefined if there is no need: it runs on the built-in one, or is no script. */
export function chooseNode(command: LaunchCommand): Promise<NodeProgram> | undefined {
  if (command.script === undefined) return undefined;
  const { path, node } = command.script;
  if (node === 'built-in') return undefined;
  if (node !== 'auto') return namedNode(command, node);
  // The command line runs on the user's Node already. Electron's has another ABI, and lacks some of `crypto`.
  return process.versions.electron ? nodeFromPath(command, path) : undefined;
}

/** The same command, on another Node than the built-in one. */
export function onNode(command: LaunchCommand, { path }: NodeProgram): LaunchCommand {
  if (path === undefined) return command;
  return { ...command, program: path, env: { ...command.env, ELECTRON_RUN_AS_NODE: undefined } };
}
