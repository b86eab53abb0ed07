import { relative } from 'node:path';
import { watch } from 'chokidar';
import { isHiddenName } from '../manifest/naming.js';
import { GIT_IGNORE_FILE } from './ignore-rules.js';
import { toSlashes } from './text-file.js';

/** Long enough for an editor's write-then-rename to arrive as one change. */
const SETTLE_MS = 25;

export interface WatchObserver {
  /** Watching has begun. Anything may have changed before then. */
  ready(): void;
  changed(paths: string[]): void;
  failed(error: unknown): void;
}

/** Follows a folder tree, and returns the function that stops following. */
export function watchTree(root: string, observer: WatchObserver): () => Promise<void> {
  const changed = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  const watcher = watch(root, {
    ignored: (path) =>
      toSlashes(relative(root, path))
        .split('/')
        .some((name) => name !== '..' && name !== GIT_IGNORE_FILE && isHiddenName(name)),
    ignoreInitial: true,
    followSymlinks: false,
    ignorePermissionErrors: true,
  });
  watcher.on('ready', () => observer.ready());
  watcher.on('error', (error) => observer.failed(error));
  watcher.on('all', (_event, path) => {
    changed.add(toSlashes(path));
    timer ??= setTimeout(() => {
      const paths = [...changed];
      changed.clear();
      timer = undefined;
      observer.changed(paths);
    }, SETTLE_MS);
  });
  return () => {
    clearTimeout(timer);
    return watcher.close();
  };
}
