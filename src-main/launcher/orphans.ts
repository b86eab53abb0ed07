import { randomBytes } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { thisPlatform } from '../installation/this-platform.js';
import { digest } from '../typescript/shared.js';
import { findOrphans, type Launch } from './find-orphans.js';
import { signalGroup } from './process-group.js';

export interface NotedLaunch {
  mark: string;
  spawned(pid: number | undefined): void;
  connected(): void;
  /** Call when the whole process group has ended. */
  ended(): void;
}

/**
 * Lets the next host end the modules that a killed host left running. Each launch gets a random mark in its
 * environment, and the mark is written to a file before the spawn.
 */
export class Orphans {
  /** A hash of the folder, which starts each mark. A copy of the workspace then spares the original's modules. */
  private readonly owner: string;
  private readonly live = new Set<Launch>();

  constructor(
    private readonly file: string,
    private readonly platform = thisPlatform,
  ) {
    this.owner = digest(realpathSync(dirname(file))).slice(0, 12);
  }

  reap(): void {
    if (!existsSync(this.file)) return;
    const launches = new Map<string, Launch>();
    for (const line of readFileSync(this.file, 'utf8').split('\n')) {
      const [mark = '', ...numbers] = line.split(' ');
      const [pid, began, seenAlive] = numbers.map(Number);
      if (mark.startsWith(this.owner)) launches.set(mark, { mark, pid, began, seenAlive });
    }
    for (const group of findOrphans([...launches.values()], this.platform))
      signalGroup(group, 'SIGKILL', this.platform);
    rmSync(this.file, { force: true });
  }

  /** Call before spawning, and put the returned mark in the environment. */
  begin(): NotedLaunch {
    const launch: Launch = { mark: this.owner + randomBytes(12).toString('hex'), began: Date.now() };
    const update = (changes: Partial<Launch>): void => this.note(Object.assign(launch, changes));
    this.live.add(launch);
    this.note(launch);
    return {
      mark: launch.mark,
      spawned: (pid) => update({ pid, seenAlive: Date.now() }),
      connected: () => update({ seenAlive: Date.now() }),
      ended: () => {
        if (this.live.delete(launch) && this.live.size === 0 && existsSync(this.file))
          rmSync(this.file, { force: true });
      },
    };
  }

  /** Writes the live launches again, after the file was deleted. */
  noteAgain(): void {
    for (const launch of this.live) this.note(launch);
  }

  private note({ mark, pid, began, seenAlive }: Launch): void {
    const line = pid === undefined ? mark : [mark, pid, began, seenAlive].join(' ');
    try {
      appendFileSync(this.file, `${line}\n`);
    } catch {
      // On a full disk the module still runs; the database's own failure tells the user.
    }
  }
}
