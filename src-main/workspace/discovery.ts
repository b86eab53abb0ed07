import { lstatSync, readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { isHiddenName } from '../manifest/naming.js';
import { diagnosticAtStart } from '../manifest/text/findings.js';
import type { Diagnostic } from '../protocol/modules.js';
import { runtimeOf } from './executable.js';
import { isMissing, isWithin, plainly, toSlashes } from './paths.js';

type Kind = Pick<Dirent, 'isDirectory' | 'isFile' | 'isSymbolicLink'>;

export type FolderLister = (folder: string) => Dirent[];

export interface Discovered {
  files: string[];
  /** Every script met on the way, by no link. Knowing them saves asking the disk about each module's binary. */
  scripts: string[];
  /** What could not be looked into, and why. */
  obstacles: Map<string, Diagnostic>;
}

/**
 * Finds the wanted files at or below `start`. Links to folders are not followed: what they lead to
 * within `boundary` is found by its own name, and a loop is then no danger.
 */
export function discover(
  start: string,
  boundary: string,
  wanted: (path: string) => boolean,
  entriesOf: FolderLister = (folder) => readdirSync(folder, { withFileTypes: true }),
): Discovered {
  const found: Discovered = { files: [], scripts: [], obstacles: new Map() };

  const visit = (path: string, kind: Kind): void => {
    if (kind.isDirectory()) list(path);
    else if (kind.isSymbolicLink()) follow(path);
    else if (kind.isFile() && wanted(path)) found.files.push(path);
    else if (kind.isFile() && runtimeOf(path) !== 'native') found.scripts.push(path);
  };

  const list = (folder: string): void => {
    try {
      for (const entry of entriesOf(folder)) {
        if (!isHiddenName(entry.name)) visit(`${folder}/${entry.name}`, entry);
      }
    } catch (error) {
      if (!isMissing(error))
        found.obstacles.set(
          folder,
          diagnosticAtStart('unreadable-folder', `The folder cannot be listed: ${plainly(error)}.`),
        );
    }
  };

  const follow = (link: string): void => {
    try {
      const target = toSlashes(realpathSync(link));
      const isFolder = statSync(target).isDirectory();
      if (!isFolder && !wanted(link)) return;
      if (!isWithin(boundary, target)) {
        found.obstacles.set(
          link,
          diagnosticAtStart(
            'link-not-followed',
            `This link leads out of the workspace, to ${target}, and is not followed.`,
          ),
        );
      } else if (!isFolder) {
        found.files.push(link);
      }
    } catch (error) {
      if (wanted(link))
        found.obstacles.set(
          link,
          diagnosticAtStart('unreadable-file', `This link leads nowhere: ${plainly(error)}.`),
        );
    }
  };

  try {
    visit(start, lstatSync(start));
  } catch (error) {
    if (!isMissing(error))
      found.obstacles.set(
        start,
        diagnosticAtStart('unreadable-folder', `This cannot be looked at: ${plainly(error)}.`),
      );
  }
  return found;
}
