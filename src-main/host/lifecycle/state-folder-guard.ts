import { STATE_FOLDER } from '../../protocol/bus-file.js';
import { storageFailed, StoryscopeError } from '../../protocol/errors.js';
import type { FileGuard } from '../../store/database.js';
import { isSameFile, statOf } from '../../store/file-identity.js';
import { restoreDatabase } from '../../store/restore-database.js';
import { after, awakeTime } from '../../timing/clock.js';
import { isWithin, reasonOf, toSlashes } from '../../workspace/fs/paths.js';
import type { Services } from '../services.js';
import type { Ownership } from './ownership.js';

const POLL_MS = 200;
/** A check costs more than a commit, so commits in a burst share one check. */
const SHARED_CHECK_MS = 5;
/** Writing into a folder that is still being deleted would make its deletion fail. */
const REPAIR_DELAY_MS = 250;

/**
 * Notices when the state folder or the whole workspace is deleted, replaced or moved, as by `git clean`.
 * The open database is still whole then, so it is put back; until it is, no write is acknowledged.
 */
export class StateFolderGuard implements FileGuard {
  obstacle: StoryscopeError | undefined;
  repairing: Promise<void> | undefined;
  private readonly poll = setInterval(() => this.check(true), POLL_MS);
  private repairNow: (() => void) | undefined;
  private removeNotice: (() => void) | undefined;
  private checkedAt = 0;
  private root: ReturnType<typeof statOf>;
  private isStopped = false;

  constructor(
    private readonly services: Services,
    private readonly ownership: Ownership,
  ) {
    this.root = statOf(services.workspace.root);
    services.store.database.guard = this;
    services.store.database.failed.subscribe(() => this.stop());
  }

  beforeCommit(): void {
    if (awakeTime() - this.checkedAt > SHARED_CHECK_MS) this.check(false);
  }

  /** Repairs what it can for the last time. */
  close(): void {
    this.check(false);
    this.repairNow?.();
    this.stop();
  }

  private stop(): void {
    this.isStopped = true;
    clearInterval(this.poll);
  }

  private get hasSameRoot(): boolean {
    const now = statOf(this.services.workspace.root);
    return now === this.root || isSameFile(now, this.root);
  }

  private check(thoroughly: boolean): void {
    this.checkedAt = awakeTime();
    if (this.isStopped || this.repairing) return;
    const { ownership, services } = this;
    const isKept = ownership.holds && services.store.database.files.condition === 'intact';
    const isWhole = (): boolean =>
      this.hasSameRoot && ownership.folder.isAdvertised && ownership.folder.isSupplied;
    if (isKept && !this.obstacle && (!thoroughly || isWhole())) {
      if (thoroughly) services.processes.keepSdk();
      return;
    }
    this.repairing = new Promise((resolve) => {
      const timer = after(REPAIR_DELAY_MS, () => this.repairNow?.());
      this.repairNow = () => {
        timer.cancel();
        this.repair();
        this.repairing = undefined;
        this.repairNow = undefined;
        resolve();
      };
    });
  }

  private repair(): void {
    const { workspace } = this.services;
    const { path } = this.ownership.folder;
    const isInside = isWithin(workspace.root, toSlashes(path));
    const now = statOf(workspace.root);
    // A new folder may get the inode number of the folder that it replaces.
    if (!this.hasSameRoot || (now && isInside && !this.ownership.holds)) workspace.startOver();
    this.root = now;
    try {
      if (now || !isInside) this.restore();
      if (now) this.setObstacle(undefined);
      else
        this.setObstacle(
          `The workspace ${workspace.root} has been moved or deleted, so nothing more is accepted. Put it back and Storyscope goes on, or close Storyscope and open the workspace where it now is.`,
        );
    } catch (error) {
      this.setObstacle(
        `${path} was deleted or replaced, and cannot be restored: ${reasonOf(error)}. Until it can, nothing more is accepted. Export the stories that you need before you close Storyscope.`,
      );
    }
  }

  private restore(): void {
    const { ownership } = this;
    const { store, framework, processes, notices, busUrl } = this.services;
    const { database } = store;
    const { folder } = ownership;
    const wasWhole = ownership.holds && folder.isAdvertised && folder.isSupplied;
    if (!ownership.take()) return this.yieldToOtherHost();
    const isKept = database.files.condition === 'intact';
    if (wasWhole && isKept) return;
    const foreignFile = isKept
      ? undefined
      : restoreDatabase(database, () =>
          framework.lastingStories.every(({ id, log }) => store.story(id).journal.holds(log.state.seq)),
        );
    if (this.isStopped) return;
    if (!isKept) folder.keepToken(ownership.token);
    folder.advertise({ url: busUrl(), token: ownership.token });
    processes.noteLaunchesAgain();
    processes.prepareForAttaching();
    const name = folder.path.endsWith(STATE_FOLDER) ? STATE_FOLDER : folder.path;
    notices.post(
      'warning',
      `Files in ${name} were deleted or replaced while Storyscope was running. It has restored them, and no story is lost.` +
        (foreignFile === undefined ? '' : ` The database that it found there is kept as ${foreignFile}.`),
    );
  }

  private yieldToOtherHost(): void {
    const { database } = this.services.store;
    const rescued = database.files.nameBeside('rescued');
    database.copyTo(rescued);
    database.fail(
      new StoryscopeError(
        'WORKSPACE_IN_USE',
        `${this.ownership.folder.path} was deleted or replaced, and another Storyscope has taken the workspace since. Close this one; its stories are kept in ${rescued}.`,
      ),
    );
  }

  private setObstacle(message: string | undefined): void {
    if (message === this.obstacle?.message) return;
    this.removeNotice?.();
    this.obstacle = message === undefined ? undefined : storageFailed(message);
    this.removeNotice = message === undefined ? undefined : this.services.notices.post('error', message);
  }
}
