import { closeDatabase, openDatabase } from '../../store/open-database.js';
import { Ownership } from './ownership.js';

/** Throws what starting a host would throw, if another host has the workspace or its stories cannot be used. */
export function requireOpenable(root: string): void {
  const ownership = new Ownership(root);
  try {
    closeDatabase(openDatabase(ownership.folder.database));
  } finally {
    ownership.release();
  }
}
