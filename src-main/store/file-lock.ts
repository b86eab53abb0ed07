import { DatabaseSync } from '@photostructure/sqlite';
import { messageOf } from '../protocol/errors.js';
import { isSameFile, statOf } from './file-identity.js';

export interface FileLock {
  /** Whether it still keeps others out. It does not once its file has been deleted, replaced or moved. */
  holds(): boolean;
  release(): void;
}

/**
 * Takes an exclusive lock on an empty file; null if another holds it.
 * Node has no file locks, but SQLite does, and the system drops them when their process dies.
 */
export function lockFile(file: string): FileLock | null {
  const lock = new DatabaseSync(file);
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    const locked = statOf(file);
    return { holds: () => isSameFile(locked, statOf(file)), release: () => lock.close() };
  } catch (error) {
    lock.close();
    if (/locked|busy/i.test(messageOf(error))) return null;
    throw error;
  }
}
