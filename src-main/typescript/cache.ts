import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { makeFolder } from '../disk/make-folder.js';
import { writeFile } from '../disk/write-file.js';
import { cacheFolder, digest } from './shared.js';

/** The path depends on the source's path and not on its content, so the cache does not grow with edits. */
export function cachePath(source: string, ending: string, owner = ''): string {
  const name = `${basename(source).slice(0, 40)}-${digest(source, process.version, owner)}`;
  return join(cacheFolder(__dirname), `${name}.${ending}`);
}

function readIfThere(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

/** Writes atomically, since other modules may be reading the same file. */
export function ensureFile(path: string, text: string): void {
  if (readIfThere(path) === text) return;
  makeFolder(dirname(path), 0o700);
  try {
    writeFile(path, text, { isCopy: true });
  } catch (error) {
    // Windows cannot replace an open file. That is fine if another launch has just written the same text.
    if (readIfThere(path) !== text) throw error;
  }
}

/** Returns the value cached at `path` if it has this key. Otherwise calls `make`, and caches the result. */
export function cached<Value>(path: string, key: string, make: () => Value): Value {
  try {
    const kept = JSON.parse(readFileSync(path, 'utf8')) as { key: string; value: Value };
    if (kept.key === key) return kept.value;
  } catch {
    // The cache file is missing or damaged, so write it again.
  }
  const value = make();
  ensureFile(path, JSON.stringify({ key, value }));
  return value;
}
