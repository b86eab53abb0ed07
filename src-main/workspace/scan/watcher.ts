// A library would walk the workspace a second time and watch each file, which takes seconds in a large one.
import { lstatSync, readdirSync, watch, type Dirent, type FSWatcher, type Stats } from 'node:fs';
import { getOrCreate } from '../../common/collections.js';
import { thisPlatform } from '../../installation/this-platform.js';
import { baseName, isHiddenName } from '../../manifest/naming.js';
import { codeOf, messageOf } from '../../protocol/errors.js';
import { GIT_IGNORE_FILE } from '../fs/ignore-rules.js';
import { isMissing, toSlashes } from '../fs/paths.js';

/** Long enough for an editor's write-then-rename to arrive as one change. */
const DEBOUNCE_MS = 25;

export interface WatchObserver {
  changed(paths: string[]): void;
  failed(error: unknown): void;
}

interface Folder {
  watcher: FSWatcher | undefined;
  /** The folder's known entries, so that each can be reported if the folder is moved away. */
  names: Set<string>;
}

/** Editors keep their backups under a name that ends in a tilde. */
const isFollowed = (name: string): boolean =>
  name === GIT_IGNORE_FILE || !(isHiddenName(name) || name.endsWith('~'));

export function describeWatchError(error: unknown): string {
  const remedy =
    codeOf(error) === 'ENOSPC'
      ? '. Each folder takes one watch: raise fs.inotify.max_user_watches with sysctl.'
      : '';
  return `Changes to files may go unnoticed: ${messageOf(error)}${remedy}`;
}

function lstatOf(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/**
 * Watches each folder that is listed with `list`. The watch starts just before the first listing, so no
 * change is missed between reading a folder and watching it.
 */
export class Watcher {
  private readonly folders = new Map<string, Folder>();
  /** The paths that the system reported, each with whether it may have been created, moved or deleted. */
  private pending = new Map<string, boolean>();
  private readonly stamps = new Map<string, string>();
  private readonly began = Date.now();
  private timer: NodeJS.Timeout | undefined;
  private hasFailed = false;
  private isClosed = false;

  constructor(
    private readonly root: string,
    private readonly observer: WatchObserver,
    private readonly platform = thisPlatform,
  ) {}

  readonly list = (path: string): Dirent[] => {
    const folder = getOrCreate(this.folders, path, () => ({
      watcher: this.follow(path),
      names: new Set<string>(),
    }));
    const entries = readdirSync(path, { withFileTypes: true });
    for (const { name } of entries) if (isFollowed(name)) folder.names.add(name);
    return entries;
  };

  /** Ends every watch. Listing a folder starts its watch again. */
  clear(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.pending.clear();
    for (const { watcher } of this.folders.values()) watcher?.close();
    this.folders.clear();
  }

  close(): void {
    this.isClosed = true;
    this.clear();
  }

  private follow(folder: string): FSWatcher | undefined {
    const recursive = this.platform.watchesTrees;
    if (this.isClosed || (recursive && folder !== this.root)) return undefined;
    try {
      const watcher = watch(folder, { recursive }, (kind, name) =>
        this.onChange(folder, name, kind === 'rename'),
      );
      return watcher.on('error', this.fail);
    } catch (error) {
      this.fail(error);
      return undefined;
    }
  }

  /** A missing or forbidden folder is not reported here, because the scan that lists it reports that. */
  private readonly fail = (error: unknown): void => {
    if (this.hasFailed || isMissing(error) || codeOf(error) === 'EACCES' || codeOf(error) === 'EPERM') return;
    this.hasFailed = true;
    this.observer.failed(error);
  };

  /** With no name, the system has dropped events, so anything in the folder may have changed. */
  private onChange(folder: string, name: string | null, isRename: boolean): void {
    if (name && !toSlashes(name).split('/').every(isFollowed)) return;
    const path = name ? `${folder}/${toSlashes(name)}` : folder;
    this.pending.set(path, isRename || this.pending.get(path) === true);
    this.timer ??= setTimeout(() => this.report(), DEBOUNCE_MS);
  }

  private report(): void {
    const { pending } = this;
    this.pending = new Map<string, boolean>();
    this.timer = undefined;
    const changed = new Set<string>();
    for (const [path, isRename] of pending) if (!changed.has(path)) this.examine(path, isRename, changed);
    if (changed.size > 0) this.observer.changed([...changed]);
  }

  private examine(path: string, isRename: boolean, changed: Set<string>): void {
    const name = baseName(path);
    const siblings = this.folders.get(path.slice(0, -name.length - 1))?.names;
    const stats = lstatOf(path);
    const isKnown = siblings?.has(name) === true;
    if (path === this.root) return void changed.add(path);
    // The file was created and deleted again, as the temporary file of a save is.
    if (!stats && !isKnown) return;
    if (stats && isKnown && !isRename && (stats.isDirectory() || this.wasOnlyRead(path, stats))) return;
    // The folder may have been replaced by a new one of the same name, so its old watch must end.
    this.drop(path, changed);
    if (stats) siblings?.add(name);
    else siblings?.delete(name);
    if (stats?.isDirectory()) this.enter(path, changed);
  }

  private wasOnlyRead(path: string, { ctimeMs, mtimeMs, size }: Stats): boolean {
    if (!this.platform.reportsReads) return false;
    const before = this.stamps.get(path);
    const stamp = `${ctimeMs} ${mtimeMs} ${size}`;
    this.stamps.set(path, stamp);
    return before === undefined ? Math.max(ctimeMs, mtimeMs) < this.began : before === stamp;
  }

  private drop(path: string, changed: Set<string>): void {
    changed.add(path);
    const folder = this.folders.get(path);
    this.folders.delete(path);
    folder?.watcher?.close();
    for (const name of folder?.names ?? []) this.drop(`${path}/${name}`, changed);
  }

  private enter(path: string, changed: Set<string>): void {
    try {
      for (const entry of this.list(path).filter(({ name }) => isFollowed(name))) {
        changed.add(`${path}/${entry.name}`);
        if (entry.isDirectory()) this.enter(`${path}/${entry.name}`, changed);
      }
    } catch {
      // The workspace lists this folder next, and reports the error.
    }
  }
}
