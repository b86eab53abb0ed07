import type { DatabaseSyncInstance } from '@photostructure/sqlite';
import { PAGE_BYTES } from './open-database.js';

/** Less than this is left for the next story to fill. */
const WORTH_RETURNING_BYTES = 256 * 1024;

/** Gives the pages that deleted rows left back to the file system. */
export function returnFreeSpace(connection: DatabaseSyncInstance): void {
  const read = (pragma: string): number =>
    Number((connection.prepare(`PRAGMA store.${pragma}`).all() as Record<string, number>[])[0]?.[pragma]);
  if (read('freelist_count') * PAGE_BYTES < WORTH_RETURNING_BYTES) return;
  // A database that was created without auto_vacuum has to be rewritten once to turn that on.
  connection.exec(
    read('auto_vacuum') === 0
      ? 'PRAGMA store.auto_vacuum = INCREMENTAL; VACUUM store'
      : 'PRAGMA store.incremental_vacuum',
  );
  connection.exec('PRAGMA store.wal_checkpoint(TRUNCATE)');
}
