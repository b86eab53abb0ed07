// The one place where files are written. Whatever fails, a path holds its old content or all of the new.
import { randomBytes } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { makeFolder } from './make-folder.js';

type Content = string | Uint8Array;

export interface WriteOptions {
  /** By default a file keeps its permissions. */
  mode?: number;
  /** The file can be made again, so there is no need to wait until it has reached the disk. */
  isCopy?: boolean;
  /** The path may be a pipe or a device, such as /dev/stdout. That is written to directly. */
  allowStream?: boolean;
}

/** These name a descriptor of this process, even when a plain file is behind it. */
const OWN_DESCRIPTOR = /^\/dev\/(?:stdout|stderr|fd\/\d+)$/;

/** The name is hidden, so the watcher and the index pass over it. */
function temporaryBeside(path: string): string {
  return join(dirname(path), `.storyscope-${randomBytes(6).toString('hex')}.tmp`);
}

/** Where symbolic links lead, even if no file is there yet. */
function targetOf(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return targetOf(resolve(realpathSync.native(dirname(path)), readlinkSync(path)));
}

function tryTo(change: () => void): void {
  try {
    change();
  } catch {
    // Only root can give a file away, and some file systems have no owners or permissions.
  }
}

/** New content for a file. It goes to a temporary file, which takes the file's place at the end. */
class Replacement {
  private readonly target: string;
  private readonly temporary: string | undefined;
  private readonly old: Stats | undefined;
  private readonly descriptor: number;
  private isOpen = true;

  constructor(
    path: string,
    private readonly options: WriteOptions,
  ) {
    // This also throws for symbolic links that form a loop.
    this.old = statSync(path, { throwIfNoEntry: false });
    if (OWN_DESCRIPTOR.test(path) || (this.old && !this.old.isFile())) {
      if (!options.allowStream) throw new Error('it is not a plain file');
      this.target = path;
      this.descriptor = openSync(path, 'a');
      return;
    }
    // A rename would replace even a read-only file.
    if (this.old) accessSync(path, constants.W_OK);
    this.target = targetOf(path);
    this.temporary = temporaryBeside(this.target);
    this.descriptor = openSync(this.temporary, 'wx', options.mode ?? this.old?.mode);
  }

  /** Unlike `writeSync`, this continues after a short write, and so gets the error that caused it. */
  append(content: Content): void {
    writeFileSync(this.descriptor, content);
  }

  /** A full disk may be reported as late as this. */
  finish(): void {
    const { descriptor, old, options } = this;
    if (this.temporary !== undefined && old) {
      tryTo(() => fchownSync(descriptor, old.uid, old.gid));
      tryTo(() => fchmodSync(descriptor, options.mode ?? old.mode));
    }
    if (this.temporary !== undefined && !options.isCopy) fsyncSync(descriptor);
    this.close();
  }

  commit(): void {
    if (this.temporary !== undefined) renameSync(this.temporary, this.target);
  }

  readonly cleanUp = (): void => {
    tryTo(() => this.close());
    if (this.temporary !== undefined) rmSync(this.temporary, { force: true });
  };

  private close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    closeSync(this.descriptor);
  }
}

/** Creates or replaces a file. It keeps the file's permissions and owner, and follows symbolic links. */
export function writeFile(path: string, content: Content, options: WriteOptions = {}): void {
  writeTogether((write) => write(path, content, options));
}

/** No file is replaced until `work` has written them all. */
export function writeTogether(work: (write: typeof writeFile) => void): void {
  const replacements: Replacement[] = [];
  try {
    work((path, content, options = {}) => {
      const replacement = new Replacement(path, options);
      replacements.push(replacement);
      replacement.append(content);
      replacement.finish();
    });
    for (const replacement of replacements) replacement.commit();
  } finally {
    for (const replacement of replacements) replacement.cleanUp();
  }
}

/** Like `writeFile`, for content that is too large to hold at once. */
export async function writePieces(
  path: string,
  pieces: AsyncIterable<Content> | Iterable<Content>,
  options: WriteOptions = {},
): Promise<void> {
  const replacement = new Replacement(path, options);
  process.once('exit', replacement.cleanUp);
  try {
    for await (const piece of pieces) replacement.append(piece);
    replacement.finish();
    replacement.commit();
  } finally {
    process.off('exit', replacement.cleanUp);
    replacement.cleanUp();
  }
}

/** Creates a folder with all that `fill` puts in it, or not at all. */
export function writeFolder(path: string, fill: (folder: string) => void): void {
  const temporary = temporaryBeside(path);
  try {
    makeFolder(temporary);
    fill(temporary);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { recursive: true, force: true });
  }
}
