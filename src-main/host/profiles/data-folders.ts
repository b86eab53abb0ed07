import { existsSync, readdirSync, rmSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { isFolder } from '../../disk/is-folder.js';
import { makeFolder } from '../../disk/make-folder.js';
import type { ProfileKey } from '../../framework/host-interfaces.js';
import { fileError, storageFailed } from '../../protocol/errors.js';
import { reasonOf } from '../../workspace/fs/paths.js';
import type { StateFolder } from '../../workspace/fs/state-folder.js';

const REMOVAL = { recursive: true, force: true, maxRetries: 3 };

/** Each profile's folder, in which its modules and agents keep their files. */
export class DataFolders {
  constructor(
    private readonly state: StateFolder,
    private readonly warn: (message: string) => void,
  ) {}

  /** The folder's path. It is created if need be. */
  open(profile: ProfileKey): string {
    const path = this.pathOf(profile);
    try {
      makeFolder(path, 0o700);
    } catch (error) {
      throw storageFailed(`The data folder ${path} cannot be created: ${reasonOf(error)}.`);
    }
    return path;
  }

  hasFiles(profile: ProfileKey): boolean {
    const path = this.pathOf(profile);
    return isFolder(path) && readdirSync(path).length > 0;
  }

  /** Symbolic links are followed, so that no module can write through one to the original. */
  async copyInto(profile: ProfileKey, source: string): Promise<void> {
    if (!isFolder(source))
      throw fileError(`The folder to start from, ${source}, does not exist or is not a folder.`);
    await cp(source, this.open(profile), { recursive: true, dereference: true }).catch((error: unknown) => {
      throw fileError(`${source} could not be copied into the data folder: ${reasonOf(error)}.`);
    });
  }

  remove(profile: ProfileKey): void {
    this.removePath(this.pathOf(profile));
  }

  /** Removes what a host that was killed has left of deleted profiles. */
  removeAllBut(ids: number[]): void {
    const { profiles } = this.state;
    for (const name of existsSync(profiles) ? readdirSync(profiles) : [])
      if (!ids.includes(Number(name))) this.removePath(join(profiles, name));
  }

  private pathOf({ id, kind }: ProfileKey): string {
    return kind === 'console' ? this.state.data : join(this.state.profiles, String(id));
  }

  private removePath(path: string): void {
    try {
      rmSync(path, REMOVAL);
    } catch (error) {
      this.warn(`The data folder ${path} could not be deleted: ${reasonOf(error)}.`);
    }
  }
}
