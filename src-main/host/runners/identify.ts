import { existsSync, realpathSync } from 'node:fs';
import { listOf, quote } from '../../common/text/words.js';
import { packageRoot } from '../../manifest/naming.js';
import { StoryscopeError } from '../../protocol/errors.js';
import type { Attachment } from '../../protocol/schemas/debugging.js';
import { isWithin, toSlashes } from '../../workspace/fs/paths.js';
import { binaryPath } from '../../workspace/scan/executable.js';
import type { Workspace } from '../../workspace/workspace.js';

/** The modules that a process stands for: the one it names, those whose binary it is, or the one whose package holds it. */
export function identify({ catalog }: Workspace, { module: name, entry }: Attachment): string[] {
  if (name !== undefined) return [catalog.index.require(name).url];
  const program = entry !== undefined && existsSync(entry) ? toSlashes(realpathSync.native(entry)) : '';
  const holders = catalog.files.flatMap(({ path, module }) =>
    module && isWithin(packageRoot(path), program) ? [{ root: packageRoot(path), module }] : [],
  );
  const exact = holders.filter(
    ({ root, module }) => module.binary !== null && binaryPath(root, module.binary) === program,
  );
  const deepest = Math.max(...holders.map(({ root }) => root.length));
  const found = (exact.length > 0 ? exact : holders.filter(({ root }) => root.length === deepest)).map(
    ({ module }) => module.url,
  );
  if (exact.length > 0 || found.length === 1) return found;
  const cause =
    found.length === 0 ? 'is in the package of no indexed module' : `could be ${listOf(found, 'or')}`;
  throw new StoryscopeError(
    'UNKNOWN_HANDLER',
    `${quote(entry ?? 'The program')} ${cause}. Set STORYSCOPE_MODULE to the module's name.`,
  );
}
