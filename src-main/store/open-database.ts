import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite';
import { messageOf, storageFailed, StoryscopeError } from '../protocol/errors.js';
import { MIGRATIONS } from './schema.js';

export const PAGE_BYTES = 4096;
/** How long the write-ahead log grows before it is folded into the main file. */
export const CHECKPOINT_PAGES = 4000;
export const LOG_LIMIT_BYTES = 32 * 1024 * 1024;

/**
 * Opens the file, creating or migrating it. One that is damaged, foreign or newer is refused untouched.
 * It is attached as `store`, not opened directly: the library frees prepared statements only in garbage
 * collection, and until then a closed connection would keep its file, and the lock on it.
 */
export function openDatabase(file: string): DatabaseSyncInstance {
  let connection: DatabaseSyncInstance | undefined;
  try {
    connection = new DatabaseSync(':memory:', { timeout: 2000 });
    // One host owns the file anyway, and taking locks for each transaction cost more than the writes did.
    connection.exec('PRAGMA locking_mode = EXCLUSIVE');
    connection.prepare('ATTACH ? AS store').run(file);
    migrate(connection, file);
    // The first read opens the log, which could not be done once the folder had been deleted.
    connection.exec('SELECT count(*) FROM store.sqlite_schema');
    return connection;
  } catch (error) {
    if (connection) closeDatabase(connection);
    throw error instanceof StoryscopeError ? error : unusable(file, error);
  }
}

export function closeDatabase(connection: DatabaseSyncInstance): void {
  if (!connection.isOpen) return;
  try {
    if (connection.isTransaction) connection.exec('ROLLBACK');
    if (connection.location('store')) connection.exec('DETACH store');
  } catch {
    // A damaged file cannot be detached, and is let go with the connection.
  }
  connection.close();
}

export function unusable(file: string, error: unknown): StoryscopeError {
  const cause = messageOf(error);
  let advice = 'Check the free space and permissions there.';
  if (/not a database|malformed|corrupt|JSON/i.test(cause))
    advice =
      'It is damaged, and has been left as it is. Restore it, or move it away to start with no stories.';
  else if (/locked/i.test(cause)) advice = 'Close the other program that has it open.';
  return storageFailed(`Cannot read the story database ${file}: ${cause}. ${advice}`);
}

function migrate(connection: DatabaseSyncInstance, file: string): void {
  const [{ user_version: version }] = connection.prepare('PRAGMA store.user_version').all() as [
    { user_version: number },
  ];
  const tables = connection.prepare('SELECT name FROM store.sqlite_schema').all().length;
  if (version > MIGRATIONS.length) {
    throw storageFailed(
      `${file} was written by a newer Storyscope (format ${version}; this one reads up to ${MIGRATIONS.length}). Update Storyscope. The file is untouched.`,
    );
  }
  if (version <= 0 && tables > 0)
    throw storageFailed(
      `${file} is some other program's database, and has been left as it is. Move it away.`,
    );
  // It can be chosen only for an empty file, or in a VACUUM.
  if (tables === 0) connection.exec('PRAGMA store.auto_vacuum = INCREMENTAL');
  // With WAL, NORMAL survives a killed process. A power cut can lose the last commits, but not the database.
  connection.exec(
    `PRAGMA store.journal_mode = WAL; PRAGMA store.synchronous = NORMAL; PRAGMA wal_autocheckpoint = ${CHECKPOINT_PAGES}; PRAGMA store.journal_size_limit = ${LOG_LIMIT_BYTES}`,
  );
  MIGRATIONS.slice(version).forEach((migration, step) => {
    connection.exec(`BEGIN; ${migration}; PRAGMA store.user_version = ${version + step + 1}; COMMIT`);
  });
}
