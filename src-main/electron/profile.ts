import { join } from 'node:path';
import { makeFolder } from '../disk/make-folder.js';
import type { UserData } from '../installation/user-data.js';
import { lockFile, type FileLock } from '../store/file-lock.js';

/**
 * The folder where Chromium keeps a window's storage, such as its layout. Only one process can use such a folder,
 * so each Storyscope that runs takes another. A workspace gets the profile that it had last, if that is free.
 */
export class ChromiumProfile {
  private index: number;
  private lock: FileLock | null = null;

  constructor(
    private readonly userData: UserData,
    workspace: string | undefined,
  ) {
    this.index = Math.max(0, this.workspaces.indexOf(workspace ?? ''));
    try {
      for (let next = 0; !this.take(); next++) this.index = next;
    } catch {
      // The user's data folder is not writable, so nothing would be kept in any profile.
    }
  }

  get folder(): string {
    const { folder } = this.userData;
    return this.index === 0 ? folder : join(folder, 'profiles', String(this.index));
  }

  remember(workspace: string): void {
    const others = this.workspaces.map((other) => (other === workspace ? '' : other));
    const length = Math.max(others.length, this.index + 1);
    const profiles = Array.from({ length }, (_, at) => (at === this.index ? workspace : (others[at] ?? '')));
    this.userData.update({ profiles });
  }

  private get workspaces(): string[] {
    return this.userData.preferences.profiles ?? [];
  }

  private take(): boolean {
    makeFolder(this.folder);
    this.lock = lockFile(join(this.folder, 'profile.lock'));
    return this.lock !== null;
  }
}
