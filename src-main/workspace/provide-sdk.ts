import { createHash } from 'node:crypto';
import { existsSync, lstatSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { copyTree, installation } from '../installation/installation.js';

const STAMP = '.provided-by-storyscope';
let fingerprint: string | undefined;

/** Whether the user installed Storyscope at or above this folder. */
function isInstalledFor(folder: string): boolean {
  const candidate = join(folder, 'node_modules', 'storyscope');
  if (lstatSync(candidate, { throwIfNoEntry: false })) return !existsSync(join(candidate, STAMP));
  return dirname(folder) !== folder && isInstalledFor(dirname(folder));
}

/**
 * Makes `storyscope/sdk` importable in a workspace that has had no `npm install`, by putting a copy
 * where Node looks. Unlike a loader hook, that also serves a module started by hand, behind a
 * wrapper or in an IDE, and gives editors its types. The copy ignores itself in git.
 */
export function provideSdk(root: string): void {
  if (isInstalledFor(root)) return;
  const target = join(root, 'node_modules', 'storyscope');
  const stamp = join(target, STAMP);
  fingerprint ??= createHash('sha256')
    .update(readFileSync(join(installation.sdk, 'index.cjs')))
    .digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint) return;

  // Built aside and moved in whole, since another process may be importing it or doing the same.
  const staging = join(root, 'node_modules', `.storyscope-${process.pid}`);
  const sdk = { types: './types/sdk/index.d.ts', import: './sdk/index.mjs', require: './sdk/index.cjs' };
  copyTree(installation.sdk, join(staging, 'sdk'));
  for (const folder of ['sdk', 'protocol'])
    copyTree(join(installation.types, folder), join(staging, 'types', folder));
  writeFileSync(
    join(staging, 'package.json'),
    JSON.stringify({ name: 'storyscope', version: installation.version, exports: { './sdk': sdk } }),
  );
  writeFileSync(join(staging, '.gitignore'), '*\n');
  writeFileSync(join(staging, STAMP), fingerprint);
  try {
    if (existsSync(stamp) && readFileSync(stamp, 'utf8') !== fingerprint)
      rmSync(target, { recursive: true, force: true });
    renameSync(staging, target);
  } catch (error) {
    rmSync(staging, { recursive: true, force: true });
    if (!existsSync(stamp)) throw error;
  }
}
