import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { cacheFolder, digest } from './shared.js';

/** A source has one place for each Node version and owner, so the cache does not grow with edits. */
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

/** Writes in one step, since other modules may be reading the same file. */
export function ensureFile(path: string, text: string): void {
  if (readIfThere(path) === text) return;
  const staging = `${path}.${process.pid}-${threadId}`;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeFileSync(staging, text);
  try {
    renameSync(staging, path);
  } catch (error) {
    // Windows will not replace a file that is open, as it is when another launch has just written it.
    if (readIfThere(path) !== text) throw error;
  }
}

/** What `make` gave the last time that it ran with this key, or else what it gives now. */
export function remembered<Value>(path: string, key: string, make: () => Value): Value {
  try {
    const kept = JSON.parse(readFileSync(path, 'utf8')) as { key: string; value: Value };
    if (kept.key === key) return kept.value;
  } catch {
    // Missing or damaged, so it is made again.
  }
  const value = make();
  ensureFile(path, JSON.stringify({ key, value }));
  return value;
}
