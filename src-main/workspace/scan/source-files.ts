// The modules' own code. Storyscope does not index it, but the editor opens it.
import { posix } from 'node:path';
import { isSourceName } from '../../common/source-names.js';
import { pathInWorkspace } from '../fs/editable-file.js';
import { discover } from './discovery.js';

/** The absolute path of a source file that may be opened; undefined for any other. */
export function sourcePath(root: string, file: string): string | undefined {
  try {
    return isSourceName(file) ? pathInWorkspace(root, file) : undefined;
  } catch {
    return undefined;
  }
}

/** The source files in these packages, by their paths in the workspace. It stops once it has `most`. */
export function sourcesIn(root: string, packages: Iterable<string>, most: number): string[] {
  const found = new Set<string>();
  for (const folder of packages) {
    if (found.size >= most) break;
    for (const path of discover(folder, root, isSourceName).files) found.add(posix.relative(root, path));
  }
  return [...found].sort().slice(0, most);
}
