// Installs Storyscope as its users do.
import { execFile } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { ROOT } from './files.js';

/** What `npm test` put there speaks of this checkout. Settings such as the registry stay. */
export const usersEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|execpath|node_execpath|config_local_prefix)|INIT_CWD|TEST_|PW_|VITEST|NODE_ENV)/.test(
        name,
      ),
  ),
);

/** Gives a function that runs a command in a folder, and returns what it printed. */
export const runningWith =
  (env: NodeJS.ProcessEnv) =>
  async (cwd: string, command: string, ...args: string[]) => {
    const finished = promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 });
    const { stdout } = await finished.catch((error) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    });
    return stdout.trim();
  };

/** All that an installed package may hold at its top level. */
export const PACKAGED = ['LICENSE', 'README.md', 'out', 'package.json', 'resources'];

export const output = runningWith(usersEnv);

/** The tarball that the script which started the tests has packed, or else a new one. */
export async function tarballIn(folder: string) {
  if (process.env.TEST_TARBALL) return process.env.TEST_TARBALL;
  // npm 12 prints an object by name, and earlier ones a list.
  const packed = JSON.parse(await output(ROOT, 'npm', 'pack', '--json', '--pack-destination', folder));
  return join(folder, Object.values<{ filename: string }>(packed)[0].filename);
}

/** Copies the files that git would take, uncommitted changes included. */
export async function copyWorkingTree(to: string) {
  const files = await output(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0'))
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(to, file));
  return to;
}

export async function gitUrlIn(folder: string) {
  const repository = await copyWorkingTree(join(folder, 'repository'));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '--no-gpg-sign', '-m', 'Test']])
    await output(repository, 'git', ...args);
  return `git+${pathToFileURL(repository)}`;
}
