import { createHash } from 'node:crypto';
import { lstatSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { newToken } from '../../bus/tokens.js';
import { makeFolder } from '../../disk/make-folder.js';
import { STATE_FOLDER } from '../../protocol/bus-file.js';
import { storageFailed, StoryscopeError } from '../../protocol/errors.js';
import { findBus } from '../../sdk/transport/find-bus.js';
import { lockFile, type FileLock } from '../../store/file-lock.js';
import { howToMakeRoom, reasonOf } from '../../workspace/fs/paths.js';
import { StateFolder } from '../../workspace/fs/state-folder.js';

/** Makes this process the one host of a workspace, or says who is. */
export class Ownership {
  readonly folder: StateFolder;
  readonly token: string;
  private readonly pathLock: FileLock | null;
  private lock: FileLock | null = null;

  constructor(root: string, stateFolder?: string) {
    this.folder = new StateFolder(resolve(stateFolder ?? join(root, STATE_FOLDER)));
    this.pathLock = lockPath(this.folder.path);
    try {
      if (this.pathLock && this.take()) {
        this.token = this.folder.token(newToken);
        return;
      }
    } catch (error) {
      this.release();
      const permit =
        stateFolder === undefined
          ? 'Make the workspace writable, or open a copy of it.'
          : 'Make that folder writable.';
      throw storageFailed(
        `Storyscope keeps its stories in ${this.folder.path}, and cannot write there: ${reasonOf(error)}. ${howToMakeRoom(error) ?? permit}`,
      );
    }
    this.release();
    const address = findBus(root)?.url.replace('ws://', '');
    throw new StoryscopeError(
      'WORKSPACE_IN_USE',
      `Another Storyscope${address ? `, at ${address},` : ''} already has ${root} open. Use that one, or close it first.`,
    );
  }

  /** Whether the lock in the state folder is ours. */
  get holds(): boolean {
    return this.lock?.holds() ?? false;
  }

  /** Locks and fills the state folder, making it if need be. Returns false if another host has it. */
  take(): boolean {
    this.folder.create();
    if (!this.holds) {
      this.lock?.release();
      this.lock = null;
      this.lock = lockFile(this.folder.lock);
    }
    if (this.lock) this.folder.supply();
    return this.lock !== null;
  }

  release(): void {
    this.lock?.release();
    this.pathLock?.release();
  }
}

/**
 * Deleting the state folder deletes its lock too. This second lock is in the temporary folder, so no other host can
 * start before this host has restored the state folder.
 */
export function lockPath(path: string): FileLock | null {
  const user = process.getuid?.();
  const folder = join(tmpdir(), `storyscope-locks-${user ?? 'user'}`);
  const file = join(folder, createHash('sha256').update(path).digest('hex').slice(0, 32));
  try {
    makeFolder(folder, 0o700);
    if (user !== undefined && lstatSync(folder).uid !== user) throw new Error('It belongs to another user.');
    const lock = lockFile(file);
    const release = (): void => {
      lock?.release();
      rmSync(file, { force: true });
    };
    return lock && { ...lock, release };
  } catch {
    // With no temporary folder to use, the lock in the state folder has to do.
    return { holds: () => false, release: () => undefined };
  }
}
