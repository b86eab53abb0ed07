import { createHash } from 'node:crypto';
import { existsSync, lstatSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { copyTree, installation } from '../../installation/installation.js';
import { writeFile, writeFolder } from '../../disk/write-file.js';
import { modifiedAt } from '../fs/paths.js';
import { readTextFile } from '../fs/text-file.js';

const STAMP = '.provided-by-storyscope';
const ENTRIES = { types: './types/sdk/index.d.ts', import: './sdk/index.mjs', require: './sdk/index.cjs' };
const PAGE_ENTRIES = { types: './types/sdk/page.d.ts', default: './sdk/page.mjs' };
/** Where third-party types go. `npm install` may empty the package's own node_modules, so they are not there. */
const THIRD_PARTY_TYPES = 'types/node_modules';
/** A package manager that has not touched a folder for this long has probably finished with it. */
const QUIET_MS = 500;
let fingerprint: string | undefined;

/** Whether the user installed Storyscope at or above this folder. Our own copy, even a partial one, does not count. */
function isInstalledFor(folder: string): boolean {
  const candidate = join(folder, 'node_modules', 'storyscope');
  const found = lstatSync(candidate, { throwIfNoEntry: false });
  if (!found) return dirname(folder) !== folder && isInstalledFor(dirname(folder));
  const manifest = readTextFile(join(candidate, 'package.json'))?.text;
  return found.isSymbolicLink() || (manifest !== undefined && !manifest.includes(JSON.stringify(ENTRIES)));
}

/**
 * Makes `storyscope/sdk` importable in a workspace that has had no `npm install`, by putting a copy
 * where Node looks. Unlike a loader hook, that also serves a module started by hand, behind a
 * wrapper or in an IDE, and gives editors its types. The copy ignores itself in git.
 */
export class SdkCopy {
  wasProvided = false;
  private readonly folder: string;

  constructor(private readonly root: string) {
    this.folder = join(root, 'node_modules', 'storyscope');
  }

  /** Whether a copy that was provided has gone, and no install of the real package seems to be replacing it. */
  get wasRemoved(): boolean {
    if (!this.wasProvided || existsSync(join(this.folder, ENTRIES.require))) return false;
    const lastChange = Math.max(...[this.root, dirname(this.folder)].map(modifiedAt));
    const dependencies = readTextFile(join(this.root, 'package.json'))?.text ?? '';
    return Math.abs(Date.now() - lastChange) > QUIET_MS && !/"storyscope"\s*:/.test(dependencies);
  }

  provide(): void {
    this.wasProvided = false;
    if (!existsSync(this.root) || isInstalledFor(this.root)) return;
    if (!this.isCurrent) this.write();
    this.wasProvided = true;
  }

  private get isCurrent(): boolean {
    return (
      readTextFile(join(this.folder, STAMP))?.text === currentFingerprint() &&
      [
        'package.json',
        '.gitignore',
        THIRD_PARTY_TYPES,
        PAGE_ENTRIES.default,
        ...Object.values(ENTRIES),
      ].every((file) => existsSync(join(this.folder, file)))
    );
  }

  /** Another process may be importing the copy, or writing it too. */
  private write(): void {
    try {
      writeFolder(this.folder, (copy) => {
        fill(copy);
        if (!this.isCurrent) rmSync(this.folder, { recursive: true, force: true });
      });
    } catch (error) {
      if (!this.isCurrent) throw error;
    }
  }
}

function fill(copy: string): void {
  copyTree(installation.sdk, join(copy, 'sdk'), (name) => !/^(?:index|page)\./.test(name));
  for (const folder of ['sdk', 'protocol'])
    copyTree(join(installation.types, folder), join(copy, 'types', folder));
  copyTree(join(installation.types, 'borrowed'), join(copy, THIRD_PARTY_TYPES));
  const files = {
    // With a version, `npm init` would list the copy as a dependency, to be fetched from the registry.
    'package.json': JSON.stringify({
      name: 'storyscope',
      exports: { './sdk': ENTRIES, './page': PAGE_ENTRIES },
    }),
    '.gitignore': '*\n',
    [STAMP]: currentFingerprint(),
  };
  for (const [name, text] of Object.entries(files)) writeFile(join(copy, name), text, { isCopy: true });
}

function currentFingerprint(): string {
  fingerprint ??= createHash('sha256')
    .update(readFileSync(join(installation.sdk, 'index.cjs')))
    .update(readFileSync(join(installation.types, 'sdk', 'index.d.ts')))
    .digest('hex');
  return fingerprint;
}
