import { readFileSync, realpathSync, statSync } from 'node:fs';
import { posix, win32 } from 'node:path';
import { joinPaths } from '../../common/join-paths.js';
import { quote } from '../../common/text/words.js';
import { thisPlatform } from '../../installation/this-platform.js';
import { DECLARATION_FILE } from '../../typescript/shared.js';
import { isMissing, isWithin, reasonOf, toSlashes } from '../fs/paths.js';

export type Runtime = 'node' | 'typescript' | 'python' | 'native';

export function runtimeOf(binary: string): Runtime {
  if (/\.[cm]?ts$/i.test(binary) && !DECLARATION_FILE.test(binary)) return 'typescript';
  if (/\.[cm]?js$/i.test(binary)) return 'node';
  if (/\.py$/i.test(binary)) return 'python';
  return 'native';
}

export function isForNode(binary: string | null): boolean {
  return ['node', 'typescript'].includes(runtimeOf(binary ?? ''));
}

/** Whether a script is executable and has a `#!` line. Windows has no such permission. */
export function namesItsInterpreter(path: string, { hasPermissions } = thisPlatform): boolean {
  const isExecutable = !hasPermissions || (statSync(path).mode & 0o111) !== 0;
  return isExecutable && readFileSync(path, 'latin1').startsWith('#!');
}

export function binaryPath(root: string, binary: string): string {
  return joinPaths(root, toSlashes(binary));
}

/** Why a manifest's `binary` cannot be run from this package root, or null if it can. */
export function whyNotRunnable(
  root: string,
  binary: string | null,
  { hasPermissions } = thisPlatform,
): string | null {
  if (!binary)
    return 'The manifest names no "binary", so there is nothing to run. The module\'s settings in storyscope.json can name one.';
  if (posix.isAbsolute(binary) || win32.isAbsolute(binary)) {
    return `The executable ${quote(binary)} is an absolute path; it must be relative to the package root.`;
  }
  if (DECLARATION_FILE.test(binary))
    return `${quote(binary)} only declares types, so there is nothing in it to run. Name the source file instead.`;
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
    const needsPermission = runtimeOf(binary) === 'native' && hasPermissions;
    return needsPermission && (stats.mode & 0o111) === 0
      ? `${quote(binary)} is not executable. Run chmod +x on it.`
      : null;
  } catch (error) {
    return isMissing(error)
      ? missing
      : `The executable ${quote(binary)} cannot be reached: ${reasonOf(error)}.`;
  }
}
