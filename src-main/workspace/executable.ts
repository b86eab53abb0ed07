import { realpathSync, statSync } from 'node:fs';
import { posix, win32 } from 'node:path';
import { quote } from '../common/words.js';
import { isMissing, isWithin, plainly, toSlashes } from './text-file.js';

export type Runtime = 'node' | 'python' | 'native';

export function runtimeOf(binary: string): Runtime {
  return /\.[cm]?js$/i.test(binary) ? 'node' : /\.py$/i.test(binary) ? 'python' : 'native';
}

export function binaryPath(root: string, binary: string): string {
  return posix.join(root, toSlashes(binary));
}

/** Why a manifest's `binary` cannot be run from this package root, or null if it can. */
export function whyNotRunnable(root: string, binary: string | null): string | null {
  if (!binary) return 'The manifest names no "binary", so there is nothing to run.';
  if (posix.isAbsolute(binary) || win32.isAbsolute(binary)) {
    return `The executable ${quote(binary)} is an absolute path; it must be relative to the package root.`;
  }
  const path = binaryPath(root, binary);
  const outside = `The executable ${quote(binary)} is outside its package, which is not allowed.`;
  const missing = `The executable ${quote(binary)} does not exist in the package.`;
  if (!isWithin(root, path)) return outside;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return missing;
    if (!stats.isFile()) return `The executable ${quote(binary)} is not a file.`;
    const real = toSlashes(realpathSync.native(path));
    if (real !== path && !isWithin(toSlashes(realpathSync.native(root)), real)) return outside;
    const needsPermission = runtimeOf(binary) === 'native' && process.platform !== 'win32';
    return needsPermission && (stats.mode & 0o111) === 0
      ? `${quote(binary)} is not executable. Run chmod +x on it.`
      : null;
  } catch (error) {
    return isMissing(error)
      ? missing
      : `The executable ${quote(binary)} cannot be reached: ${plainly(error)}.`;
  }
}
