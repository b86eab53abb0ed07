import { DatabaseSync } from '@photostructure/sqlite';
import { messageOf } from '../protocol/errors.js';

/**
 * Takes an exclusive lock on an empty file, and returns its release; or null if another holds it.
 * Node has no file locks, but SQLite does, and the system drops them when their process dies.
 */
export function lockFile(file: string): (() => void) | null {
  const lock = new DatabaseSync(file);
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return () => lock.close();
  } catch (error) {
    lock.close();
    if (/locked|busy/i.test(messageOf(error))) return null;
    throw error;
  }
}
