import { spawnSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { appendFileSync, existsSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { signalGroup } from './process-group.js';

export const MARK_VARIABLE = 'STORYSCOPE_LAUNCH';
const MARK = new RegExp(`(?:^|[\\0 ])${MARK_VARIABLE}=(\\w+)`);

interface MarkedProcess {
  group: number;
  mark: string | undefined;
}

/**
 * Lets the next host end the modules that a killed one left. Each launch gets a random mark in its
 * environment, noted in a file first. A process is ours only if it bears such a mark, so one that
 * merely has the same pid is safe.
 */
export class Orphans {
  /** A copied workspace has a copy of the file, and must not claim the original's modules. */
  private readonly owner: string;
  /** The pid of each launch that has not ended, by its mark. */
  private readonly live = new Map<string, number | undefined>();

  constructor(private readonly file: string) {
    this.owner = createHash('sha256')
      .update(realpathSync(dirname(file)))
      .digest('hex')
      .slice(0, 12);
  }

  reap(): void {
    if (!existsSync(this.file)) return;
    const lines = readFileSync(this.file, 'utf8')
      .split('\n')
      .filter((line) => line.startsWith(this.owner));
    const groups = new Map(lines.map((line) => line.split(' ') as [string, string | undefined]));
    for (const { group, mark } of listProcesses()) {
      // What left its module's group is no longer ours, as on any stop. A launch cut short has no group noted.
      if (mark !== undefined && groups.has(mark) && group === Number(groups.get(mark) ?? group) && group > 1)
        signalGroup(group, 'SIGKILL');
    }
    rmSync(this.file, { force: true });
  }

  /** Call before spawning, for the mark; then `spawned`, and `ended` when the group is gone. */
  begin(): { mark: string; spawned(pid: number | undefined): void; ended(): void } {
    const mark = this.owner + randomBytes(12).toString('hex');
    this.live.set(mark, undefined);
    this.note(mark);
    return {
      mark,
      spawned: (pid) => {
        this.live.set(mark, pid);
        if (pid !== undefined) this.note(`${mark} ${pid}`);
      },
      ended: () =>
        this.live.delete(mark) &&
        this.live.size === 0 &&
        existsSync(this.file) &&
        rmSync(this.file, { force: true }),
    };
  }

  /** For when the file has been deleted. */
  noteAgain(): void {
    for (const [mark, pid] of this.live) this.note(pid === undefined ? mark : `${mark} ${pid}`);
  }

  private note(line: string): void {
    try {
      appendFileSync(this.file, `${line}\n`);
    } catch {
      // On a full disk the module still runs; the database's own failure tells the user.
    }
  }
}

/** Windows has no need of this: there, a job object ends Node's children with it. */
function listProcesses(): MarkedProcess[] {
  if (process.platform === 'darwin') {
    const { stdout } = spawnSync('/bin/ps', ['-xEww', '-o', 'pgid=,command='], {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    return stdout.split('\n').map((line) => ({ group: parseInt(line, 10), mark: MARK.exec(line)?.[1] }));
  }
  return (process.platform === 'linux' ? readdirSync('/proc') : [])
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      try {
        const [, , group] = readFileSync(`/proc/${pid}/stat`, 'latin1')
          .replace(/^.*\) /s, '')
          .split(' ');
        return [
          { group: Number(group), mark: MARK.exec(readFileSync(`/proc/${pid}/environ`, 'latin1'))?.[1] },
        ];
      } catch {
        // It has ended, or is another user's.
        return [];
      }
    });
}
