// Paths with forward slashes, and what the system says about them.
import { statSync } from 'node:fs';
import { sep } from 'node:path';
import { codeOf, messageOf } from '../../protocol/errors.js';

export function toSlashes(path: string): string {
  return sep === '/' ? path : path.replaceAll(sep, '/');
}

export function isWithin(folder: string, path: string): boolean {
  return (
    path.startsWith(folder) &&
    (path.length === folder.length || path[folder.length] === '/' || folder.endsWith('/'))
  );
}

export function isMissing(error: unknown): boolean {
  return codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR';
}

export const RAISE_SIZE_LIMIT = 'Raise the limit on the size of a file, which "ulimit -f" shows.';

export function isDiskFull(error: unknown): boolean {
  return codeOf(error) === 'ENOSPC' || codeOf(error) === 'EDQUOT';
}

/** What to do about a write that failed for lack of room. Undefined for any other error. */
export function howToMakeRoom(error: unknown): string | undefined {
  if (codeOf(error) === 'EFBIG') return RAISE_SIZE_LIMIT;
  return isDiskFull(error) ? 'Free some space on that disk.' : undefined;
}

/** The modification time, or 0 if the file cannot be read. */
export function modifiedAt(path: string): number {
  try {
    return statSync(path).mtimeMs;
  } catch {
    return 0;
  }
}

/** A system error in plain words: "permission denied" rather than "EACCES: permission denied, open '…'". */
export function reasonOf(error: unknown): string {
  return /^E[A-Z]+: ([^,]+),/.exec(messageOf(error))?.[1] ?? messageOf(error);
}
