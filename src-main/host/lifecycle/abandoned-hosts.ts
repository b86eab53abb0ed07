import { existsSync, lstatSync, readdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Orphans } from '../../launcher/orphans.js';
import { lockFile } from '../../store/file-lock.js';
import { StateFolder } from '../../workspace/fs/state-folder.js';
import { lockPath } from './ownership.js';

/** Ends the modules that killed hosts left running, and removes their state folders. Those start with `prefix`. */
export function removeAbandonedHosts(prefix: string): void {
  const parent = dirname(prefix);
  for (const name of namesIn(parent).filter((one) => one.startsWith(basename(prefix)))) {
    try {
      removeIfAbandoned(new StateFolder(join(parent, name)));
    } catch {
      // Another run is removing it too.
    }
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // A shared temporary folder may be writable and not readable.
    return [];
  }
}

function removeIfAbandoned(folder: StateFolder): void {
  const found = lstatSync(folder.path);
  const isOurs = found.isDirectory() && found.uid === (process.getuid?.() ?? found.uid);
  // A host takes its lock before it creates the database, and the system drops the lock when the host dies.
  const lock = isOurs && existsSync(folder.database) && lockFile(folder.lock);
  if (!lock) return;
  try {
    new Orphans(folder.launches).reap();
  } finally {
    lock.release();
  }
  rmSync(folder.path, { recursive: true, force: true, maxRetries: 3 });
  // Releasing this lock removes its file.
  lockPath(folder.path)?.release();
}
