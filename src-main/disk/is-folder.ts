import { statSync } from 'node:fs';

/** Also false for a path that cannot be looked up: one below a file, too long, or with a NUL in it. */
export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
