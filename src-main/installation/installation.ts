import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { version } from '../../package.json';
import { makeFolder } from '../disk/make-folder.js';
import { writeFile } from '../disk/write-file.js';

function findRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) || dirname(folder) === folder
    ? folder
    : findRoot(dirname(folder));
}

const root = findRoot(__dirname);

/** Storyscope's own files, in a checkout, an installed package or a packaged app. */
export const installation = {
  root,
  version,
  renderer: join(root, 'out', 'renderer'),
  preload: join(root, 'out', 'preload', 'index.cjs'),
  jobThread: join(root, 'out', 'main', 'job-thread.cjs'),
  sdk: join(root, 'out', 'sdk'),
  types: join(root, 'out', 'types'),
  resources: join(root, 'resources'),
};

/** The path of esbuild's main file. A packaged app has it in `node_modules` beside its archive. */
export function findEsbuild(): string {
  return createRequire(join(root, 'package.json')).resolve('esbuild');
}

/** Copies a tree as plain, writable files. `fs.cp` cannot read from a packaged app's archive. */
export function copyTree(from: string, to: string, skip: (name: string) => boolean = () => false): void {
  if (!statSync(from).isDirectory()) {
    writeFile(to, readFileSync(from), { isCopy: true });
    return;
  }
  makeFolder(to);
  for (const name of readdirSync(from)) {
    if (!skip(name)) copyTree(join(from, name), join(to, name), skip);
  }
}
