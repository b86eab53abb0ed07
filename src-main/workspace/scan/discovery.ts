import { lstatSync, readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import type { Code } from '../../diagnostics/codes.js';
import { diagnosticAtStart } from '../../diagnostics/diagnostic-list.js';
import { isHiddenName } from '../../manifest/naming.js';
import type { Diagnostic } from '../../protocol/schemas/modules.js';
import { isMissing, isWithin, reasonOf, toSlashes } from '../fs/paths.js';
import { runtimeOf } from './executable.js';
import { runSync, type Incremental } from '../../timing/incremental.js';

type Kind = Pick<Dirent, 'isDirectory' | 'isFile' | 'isSymbolicLink'>;

export type FolderLister = (folder: string) => Dirent[];

export interface Discovered {
  files: string[];
  /** The scripts found, without symbolic links. This list saves a disk access for each module's binary. */
  scripts: string[];
  /** The folders and links that could not be read, and why. */
  obstacles: Map<string, Diagnostic>;
}

export function nothingFound(): Discovered {
  return { files: [], scripts: [], obstacles: new Map() };
}

/**
 * Finds the wanted files at or below `start`. Symbolic links to folders are not followed, so a loop does no
 * harm. A linked folder within `boundary` is still found by its real path.
 */
export function discover(...search: Parameters<typeof discovering>): Discovered {
  return runSync(discovering(...search));
}

/** Like `discover`, but yields before each folder. */
export function* discovering(
  start: string,
  boundary: string,
  wanted: (path: string) => boolean,
  entriesOf: FolderLister = (folder) => readdirSync(folder, { withFileTypes: true }),
): Incremental<Discovered> {
  const found = nothingFound();
  const report = (path: string, code: Code, message: string): void =>
    void found.obstacles.set(path, diagnosticAtStart(code, message));

  const note = (path: string, kind: Kind): void => {
    if (kind.isSymbolicLink()) follow(path);
    else if (kind.isFile() && wanted(path)) found.files.push(path);
    else if (kind.isFile() && runtimeOf(path) !== 'native') found.scripts.push(path);
  };

  function* list(folder: string): Incremental {
    yield;
    try {
      for (const entry of entriesOf(folder)) {
        if (isHiddenName(entry.name)) continue;
        if (entry.isDirectory()) yield* list(`${folder}/${entry.name}`);
        else note(`${folder}/${entry.name}`, entry);
      }
    } catch (error) {
      if (!isMissing(error))
        report(folder, 'unreadable-folder', `The folder cannot be listed: ${reasonOf(error)}.`);
    }
  }

  const follow = (link: string): void => {
    try {
      const target = toSlashes(realpathSync(link));
      const isFolder = statSync(target).isDirectory();
      if (!isFolder && !wanted(link)) return;
      if (!isWithin(boundary, target)) {
        const message = `This link leads out of the workspace, to ${target}, and is not followed.`;
        report(link, 'link-not-followed', message);
      } else if (!isFolder) {
        found.files.push(link);
      }
    } catch (error) {
      if (wanted(link)) report(link, 'unreadable-file', `This link leads nowhere: ${reasonOf(error)}.`);
    }
  };

  try {
    const kind = lstatSync(start);
    if (kind.isDirectory()) yield* list(start);
    else note(start, kind);
  } catch (error) {
    if (!isMissing(error))
      report(start, 'unreadable-folder', `This cannot be looked at: ${reasonOf(error)}.`);
  }
  return found;
}
