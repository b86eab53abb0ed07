import { copyFileSync, existsSync, renameSync, rmSync, type Stats } from 'node:fs';
import { firstFreeName } from '../common/text/names.js';
import { isSameFile, statOf } from './file-identity.js';
import { CHECKPOINT_PAGES, PAGE_BYTES } from './open-database.js';
import { wasCutShort } from './write-ahead-log.js';

/** `gone` is deleted, moved or replaced: what is open is whole, but the next host would not find it. */
export type Condition = 'intact' | 'gone' | 'overwritten';

/** Tells whether the files at a database's path are still those that are open, and as we left them. */
export class DatabaseFiles {
  private main: Stats | undefined;
  private log: Stats | undefined;
  private committed = false;
  private overwritten = false;
  private logOverwritten = false;

  constructor(private readonly file: string) {
    this.adopt();
  }

  /** Records the files as they are now, to compare with later. */
  adopt(): void {
    this.main = statOf(this.file);
    this.log = statOf(`${this.file}-wal`);
    this.committed = false;
    this.overwritten = false;
    this.logOverwritten = false;
  }

  /** Call before each commit. */
  noteCommit(): void {
    this.committed = true;
  }

  get condition(): Condition {
    const main = statOf(this.file);
    const log = statOf(`${this.file}-wal`);
    if (this.overwritten) {
      // A copy of the whole folder reaches the log some time after the main file.
      this.logOverwritten ||= !!this.log && !!log && log.size < this.log.size;
      return 'overwritten';
    }
    if (!isSameFile(this.main, main) || (this.log && !isSameFile(this.log, log))) return 'gone';
    // SQLite writes to the main file only in a commit that finds its log full.
    const mayBeOurs = this.committed && (log?.size ?? 0) >= CHECKPOINT_PAGES * PAGE_BYTES;
    const changed = main?.mtimeMs !== this.main?.mtimeMs || main?.size !== this.main?.size;
    this.logOverwritten = !!this.log && !!log && wasCutShort(`${this.file}-wal`, this.log, log);
    this.overwritten = this.logOverwritten || (changed && !mayBeOurs);
    if (this.overwritten) return 'overwritten';
    this.main = main;
    this.log = log;
    this.committed = false;
    return 'intact';
  }

  /** A name beside the database that no file has, such as `stories.found-20260102T030405.db`. */
  nameBeside(label: string): string {
    const stem = `${this.file.replace(/\.db$/, '')}.${label}-${new Date().toISOString().replace(/[-:]|\..*/g, '')}`;
    return firstFreeName((suffix) => `${stem}${suffix}.db`, '-', existsSync);
  }

  /** Keeps, under another name, a database that somebody else has put at our path. Returns that name. */
  setForeignFileAside(): string | undefined {
    const isOurs = isSameFile(this.main, statOf(this.file));
    if (!existsSync(this.file) || (isOurs && !this.overwritten)) return undefined;
    const aside = this.nameBeside('found');
    // Closing ours will write to the very file that was overwritten, so that one is copied.
    (isOurs ? copyFileSync : renameSync)(this.file, aside);
    const log = statOf(`${this.file}-wal`);
    if (log && !isSameFile(this.log, log)) renameSync(`${this.file}-wal`, `${aside}-wal`);
    else if (log && this.logOverwritten) copyFileSync(`${this.file}-wal`, `${aside}-wal`);
    return aside;
  }

  /** Puts another database at our path. */
  replaceWith(other: string): void {
    rmSync(`${this.file}-wal`, { force: true });
    renameSync(other, this.file);
    if (existsSync(`${other}-wal`)) renameSync(`${other}-wal`, `${this.file}-wal`);
  }
}
