import { createHash } from 'node:crypto';
import { lstatSync, realpathSync } from 'node:fs';
import { dirname, posix, resolve } from 'node:path';
import { quote } from '../../common/text/words.js';
import { makeFolder } from '../../disk/make-folder.js';
import { isHiddenName } from '../../manifest/naming.js';
import { fileError, limitExceeded, StoryscopeError, unauthorized } from '../../protocol/errors.js';
import { MAX_FILE_BYTES } from '../../protocol/limits.js';
import type { DiskFile } from '../../protocol/methods/files.js';
import { writeTogether } from '../../disk/write-file.js';
import { describeEncoding, encode, UTF8, type DecodedText, type Encoding } from './encoding.js';
import { isWithin, reasonOf, toSlashes } from './paths.js';
import { readTextFile } from './text-file.js';

/** The absolute path of a file in the workspace. Throws if `..` or a symbolic link leads out of the workspace. */
export function pathInWorkspace(root: string, file: string): string {
  const path = toSlashes(resolve(root, file));
  const refusal = unauthorized(`${quote(file)} is outside the workspace.`);
  if (file.includes('\0') || !isWithin(root, path)) throw refusal;
  let real: string;
  try {
    let existing = path;
    while (!lstatSync(existing, { throwIfNoEntry: false })) existing = dirname(existing);
    real = toSlashes(realpathSync.native(existing));
  } catch (error) {
    throw fileError(`${quote(file)} cannot be reached: ${reasonOf(error)}.`);
  }
  if (!isWithin(root, real)) throw refusal;
  if ([path, real].some((form) => posix.relative(root, form).split('/').some(isHiddenName))) {
    throw unauthorized(
      `${quote(file)} is in a hidden folder or node_modules, which Storyscope leaves alone.`,
    );
  }
  return path;
}

/** The whole file, to edit; null if it does not exist. */
export function readForEditing(path: string): DecodedText | null {
  const decoded = readTextFile(path);
  const { fault } = decoded ?? {};
  if (!fault || fault.code === 'legacy-encoding') return decoded;
  throw new StoryscopeError(
    fault.code === 'file-too-large' ? 'LIMIT_EXCEEDED' : 'FILE_ERROR',
    `${path}: ${fault.message}`,
  );
}

export function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

export function toDiskFile(decoded: DecodedText | null): DiskFile | null {
  if (!decoded) return null;
  const { text, encoding } = decoded;
  return { text, hash: hashOf(text), encoding: describeEncoding(encoding) };
}

/** Saves a user's file, and creates its folder if need be. */
export function writeText(path: string, text: string, encoding?: Encoding): void {
  writeTexts([{ path, text, encoding }]);
}

/** If one of the files cannot be saved, all are left as they were. */
export function writeTexts(files: { path: string; text: string; encoding?: Encoding }[]): void {
  let current = '';
  try {
    writeTogether((write) => {
      for (const { path, text, encoding = UTF8 } of files) {
        current = path;
        const bytes = encode(text, encoding);
        if (bytes.length > MAX_FILE_BYTES)
          throw limitExceeded(`${path} was not saved: the limit for a file is 1 MiB.`);
        makeFolder(dirname(path));
        write(path, bytes);
      }
    });
  } catch (error) {
    throw error instanceof StoryscopeError
      ? error
      : fileError(`${current} was not saved: ${reasonOf(error)}.`);
  }
}

/** Saves in the file's own encoding, unless the content on disk no longer has the hash `base`. */
export function saveUnlessChanged(
  path: string,
  text: string,
  base: string | null,
  toUtf8 = false,
): { saved: boolean; disk: DiskFile | null } {
  const current = readForEditing(path);
  const disk = toDiskFile(current);
  if (disk && disk.hash !== base && disk.text !== text) return { saved: false, disk };
  writeText(path, text, toUtf8 ? UTF8 : current?.encoding);
  return { saved: true, disk: toDiskFile(readForEditing(path)) };
}
