import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { isManifestPath } from '../manifest/naming.js';
import { STATE_FOLDER } from '../protocol/bus-file.js';
import { writeFile } from '../disk/write-file.js';
import { GIT_IGNORE_FILE, GitIgnores } from '../workspace/fs/ignore-rules.js';
import { toSlashes } from '../workspace/fs/paths.js';

/** The folders of one test's console, which no other test shares. */
export interface Sandbox {
  workspace: string;
  /** Where its stories and bus address are kept. */
  state: string;
  userData: string;
  remove(): void;
}

/** With `copy`, the test may change files freely; without it, modules run where they are. */
export function createSandbox(source: string, copy: boolean): Sandbox {
  if (!existsSync(source))
    throw new Error(`The "workspace" option names ${resolve(source)}, which does not exist.`);
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'storyscope-')));
  const original = realpathSync(resolve(source));
  // A module's URL holds its folder's name, so the copy keeps that.
  const workspace = copy ? join(folder, 'workspace', basename(original)) : original;
  if (copy) {
    const git = new GitIgnores(toSlashes(original));
    const ignored: string[] = [];
    const filter = (from: string, to: string): boolean => {
      const name = basename(from);
      if (isManifestPath(toSlashes(from)) && git.ignores(toSlashes(from)))
        ignored.push(toSlashes(relative(dirname(original), from)));
      if (name === 'node_modules') symlinkSync(from, to, 'junction');
      return !['node_modules', '.git', STATE_FOLDER, 'test-results'].includes(name);
    };
    cpSync(original, workspace, { recursive: true, verbatimSymlinks: true, filter });
    // The rules of the repository around the workspace decide between copies of a manifest, and are not copied with it.
    const patterns = ignored.map((path) => `/${path.replace(/[*[\]\\]/g, '\\$&')}\n`);
    writeFile(join(dirname(workspace), GIT_IGNORE_FILE), patterns.join(''), { isCopy: true });
  }
  return {
    workspace,
    state: join(copy ? workspace : folder, STATE_FOLDER),
    userData: join(folder, 'user-data'),
    remove: () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }),
  };
}
