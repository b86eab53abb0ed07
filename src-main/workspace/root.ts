// Which folder a workspace is. Every command needs this, so it loads nothing heavy.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { SETTINGS_FILE } from '../manifest/naming.js';
import { invalidCommand } from '../protocol/errors.js';
import { isMissing, reasonOf, toSlashes } from './fs/paths.js';

/** The real, absolute form of a workspace's folder, with forward slashes. */
export function workspaceRoot(folder: string): string {
  try {
    const root = realpathSync.native(folder);
    if (statSync(root).isDirectory()) return toSlashes(root);
  } catch (error) {
    throw invalidCommand(
      `The workspace ${resolve(folder)} ${isMissing(error) ? 'does not exist' : `cannot be opened: ${reasonOf(error)}`}.`,
    );
  }
  throw invalidCommand(`The workspace ${resolve(folder)} is not a folder.`);
}

/** The nearest folder at or above `folder` that has a settings file. */
export function enclosingWorkspace(folder: string): string | undefined {
  if (existsSync(join(folder, SETTINGS_FILE))) return folder;
  return dirname(folder) === folder ? undefined : enclosingWorkspace(dirname(folder));
}
