import { rmSync } from 'node:fs';
import type { Database } from './database.js';

/**
 * Puts the open database back at its path, after its file was deleted, replaced or overwritten. Returns
 * where a file that was found there is now kept. `isWhole` says whether every story can still be read.
 */
export function restoreDatabase(database: Database, isWhole: () => boolean): string | undefined {
  const { file, files } = database;
  const copy = `${file}.restoring`;
  rmSync(copy, { force: true });
  const wasOverwritten = files.condition === 'overwritten';
  try {
    database.copyTo(copy);
    if (wasOverwritten && !isWhole()) throw new Error('Events are missing.');
  } catch (error) {
    rmSync(copy, { force: true });
    if (!wasOverwritten) throw error;
    database.giveUpOverwritten();
    return undefined;
  }
  const foreignFile = files.setForeignFileAside();
  database.switchTo(copy);
  return foreignFile;
}
