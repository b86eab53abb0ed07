// A library would walk the workspace a second time and watch each file, which takes seconds in a large one.
import { lstatSync, readdirSync, watch, type Dirent, type FSWatcher, type Stats } from 'node:fs';
import { getOrCreate } from '../../common/collections.js';
import { thisPlatform } from '../../installation/this-platform.js';
import { baseName, isHiddenName } from '../../manifest/naming.js';
import { codeOf, messageOf } from '../../protocol/errors.js';
import { runInBackground, whileWanted, type Incremental } from '../../timing/incremental.js';
import { GIT_IGNORE_FILE } from '../fs/ignore-rules.js';
import { isMissing, toSlashes } from '../fs/paths.js';
import { namesIn, spellingBelow } from './spelling.js';

/** Long enough for an editor's write-then-rename to arrive as one change. */
const DEBOUNCE_MS = 25;

/** Where a watch begins late, the disk is checked for missed changes after these delays. The last is for a busy machine. */
const CATCH_UP_MS = [300, 5000];
/** The clock that stamps files may lag this far behind the system's. */
const FILE_CLOCK_LAG_MS = 20;

export interface WatchObserver {
  changed(paths: string[]): void;
  failed(error: unknown): void;
}

interface Folder {
  watcher: FSWatcher | undefined;
  /** The folder's known entries, so that each can be reported if the folder is moved away. */
  names: Set<string>;
}

/** The time during which a watch may not have begun yet. */
interface LateStart {
  began: number;
  /** When each path was last reported. */
  reported: Map<string, number>;
  timer?: NodeJS.Timeout;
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
 * change is missed between reading a folder and watching it. Where a watch begins late, `catchUp` finds those changes.
 */
export class Watcher {
  private readonly folders = new Map<string, Folder>();
  /** The paths that the system reported, each with whether it may have been created, moved or deleted. */
  private pending = new Map<string, boolean>();
  private readonly stamps = new Map<string, string>();
  private readonly began = Date.now();
  private timer: NodeJS.Timeout | undefined;
  private lateStart: LateStart | undefined;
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
    clearTimeout(this.lateStart?.timer);
    this.lateStart = undefined;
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
    if (this.platform.watchesLate && !this.lateStart) {
      this.lateStart = { began: Date.now() - FILE_CLOCK_LAG_MS, reported: new Map() };
      this.catchUp(this.lateStart, CATCH_UP_MS);
    }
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

  private catchUp(start: LateStart, [delayMs, ...later]: number[]): void {
    const isCurrent = (): boolean => this.lateStart === start;
    if (!isCurrent()) return;
    if (delayMs === undefined) {
      this.lateStart = undefined;
      return;
    }
    start.timer = setTimeout(() => {
      void runInBackground(whileWanted(this.findingMissed(start), isCurrent)).then(() =>
        this.catchUp(start, later),
      );
    }, delayMs);
  }

  /** Treats each entry that came, went or changed with no report as if the system had reported it. */
  private *findingMissed({ began, reported }: LateStart): Incremental {
    for (const [folder, { names }] of [...this.folders]) {
      const present = namesIn(folder);
      for (const name of new Set([...names, ...present])) {
        const path = `${folder}/${name}`;
        const stats = lstatOf(path);
        if (names.has(name) !== present.has(name)) this.onChange(folder, name, true);
        else if (stats?.isFile() && Math.floor(stats.ctimeMs) > (reported.get(path) ?? began))
          this.onChange(folder, name, false);
        yield;
      }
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
    const spelled = spellingBelow(this.root);
    for (const [path, isRename] of pending) {
      if (changed.has(path)) continue;
      const stats = lstatOf(path);
      // After a rename that changes only case, a disk that ignores case still finds the old name.
      const actual = stats ? spelled(path) : path;
      if (actual !== path) this.examine(path, undefined, isRename, changed);
      if (!changed.has(actual)) this.examine(actual, stats, isRename, changed);
    }
    for (const path of changed) this.lateStart?.reported.set(path, Date.now());
    if (changed.size > 0) this.observer.changed([...changed]);
  }

  private examine(path: string, stats: Stats | undefined, isRename: boolean, changed: Set<string>): void {
    const name = baseName(path);
    const siblings = this.folders.get(path.slice(0, -name.length - 1))?.names;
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
