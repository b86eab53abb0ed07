import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, posix, resolve } from 'node:path';
import { Catalog, type CatalogFile } from '../../workspace/catalog/catalog.js';
import { isMissing, isWithin, reasonOf, toSlashes } from '../../workspace/fs/paths.js';
import { enclosingWorkspace } from '../../workspace/root.js';
import { ParsedFiles, type Source } from '../../workspace/scan/parsed-files.js';
import { UsageError } from '../output/terminal.js';

export interface NamedFile extends CatalogFile {
  /** The path as the user would write it. */
  shown: string;
  /** It was named itself, rather than found in a folder. */
  named: boolean;
  /** Its workspace, if it is in one. */
  root: string | null;
  source: Source | undefined;
}

export interface NamedPath {
  given: string;
  path: string;
  isFolder: boolean;
}

export function locate(given: string): NamedPath {
  try {
    const isFolder = statSync(given).isDirectory();
    const path = isFolder
      ? realpathSync.native(given)
      : join(realpathSync.native(dirname(resolve(given))), basename(given));
    return { given, path: toSlashes(path), isFolder };
  } catch (error) {
    throw new UsageError(
      `${given} ${isMissing(error) ? 'does not exist' : `cannot be read: ${reasonOf(error)}`}.`,
    );
  }
}

/**
 * Reads the files and folders named on a command line. Those in a workspace are judged with the whole
 * of it, as the editor judges them; the others, with each other.
 */
export function readNamedFiles(paths: string[]): NamedFile[] {
  const groups = new Map<string | null, { sources: ParsedFiles; catalog?: Catalog }>();
  const placed = paths.map(locate).map((target) => {
    const root = enclosingWorkspace(target.isFolder ? target.path : dirname(target.path)) ?? null;
    const group = groups.get(root) ?? { sources: new ParsedFiles(root) };
    if (!groups.has(root) && root !== null) group.sources.refresh(root);
    groups.set(root, group);
    if (!target.isFolder) group.sources.include(target.path);
    else if (target.path !== root) group.sources.refresh(target.path);
    return { ...target, group };
  });

  const found = new Map<string, NamedFile>();
  for (const { given, path, isFolder, group } of placed) {
    group.catalog ??= new Catalog(group.sources);
    for (const file of group.catalog.files) {
      if (!isWithin(path, file.path) || found.has(file.path)) continue;
      const shown = isFolder ? join(given, posix.relative(path, file.path)) : given;
      found.set(file.path, {
        ...file,
        shown,
        named: !isFolder,
        root: group.sources.root,
        source: group.catalog.sourceOf(file.path),
      });
    }
  }
  return [...found.values()];
}
