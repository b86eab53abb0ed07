import { closeSync, openSync, readSync, type Stats } from 'node:fs';
import { LOG_LIMIT_BYTES, PAGE_BYTES } from './open-database.js';

// https://www.sqlite.org/fileformat2.html#walformat
const HEADER_BYTES = 32;
const FRAME_BYTES = 24 + PAGE_BYTES;

/**
 * Whether another program has truncated the log, or copied an older log over it, between two checks. If SQLite has
 * written to the log since, it has its old length, but a hole in the place of its last frame.
 */
export function wasCutShort(file: string, before: Stats, now: Stats): boolean {
  // Beyond the limit, SQLite shortens it itself.
  if (before.size > LOG_LIMIT_BYTES || before.size < HEADER_BYTES + FRAME_BYTES) return false;
  if (now.size < before.size) return true;
  if (now.mtimeMs === before.mtimeMs && now.size === before.size) return false;
  const lastFrame = Math.floor((before.size - HEADER_BYTES) / FRAME_BYTES) - 1;
  const pageNumber = Buffer.alloc(4);
  try {
    const descriptor = openSync(file, 'r');
    try {
      readSync(descriptor, pageNumber, 0, 4, HEADER_BYTES + lastFrame * FRAME_BYTES);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // The log has been deleted, which the next check will notice.
    return false;
  }
  return pageNumber.readUInt32BE() === 0;
}
