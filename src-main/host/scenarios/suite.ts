import { availableParallelism } from 'node:os';
import type { Framework } from '../../framework/framework.js';
import type { ScenarioRun } from '../../scenario/runner/run.js';
import type { ModuleModes } from '../runners/module-modes.js';

export const DEFAULT_WORKERS = Math.min(4, availableParallelism());

export interface SuiteEntry {
  /** An entry is not queued again while one with its key waits or runs. */
  key: string;
  file: string;
  /** Called when its turn comes. The run's story must exist. It gives no run if there is nothing to run after all. */
  start(): ScenarioRun | Promise<ScenarioRun | undefined>;
}

/** Reporters are called in the order in which they were given. */
export interface SuiteReporter {
  /** The entry has joined or left the suite. */
  onQueueChange?(entry: SuiteEntry): void;
  onRunEnd?(run: ScenarioRun, entry: SuiteEntry): void | Promise<void>;
}

interface Slot {
  run?: ScenarioRun;
  isStopped?: true;
}

/** Runs scenarios a few at a time, with no person attending. More can be added while it runs. */
export class Suite {
  private readonly waiting = new Map<string, SuiteEntry>();
  private readonly running = new Map<string, Slot>();
  private finished = 0;

  constructor(
    private readonly host: { framework: Framework; modes: ModuleModes },
    private readonly reporters: SuiteReporter[],
    private readonly workers = DEFAULT_WORKERS,
  ) {}

  get progress(): { total: number; finished: number } | null {
    const left = this.waiting.size + this.running.size;
    return left > 0 ? { total: left + this.finished, finished: this.finished } : null;
  }

  isWaiting(key: string): boolean {
    return this.waiting.has(key);
  }

  /** Resolves when the workers that it starts have emptied the queue. An error stops the suite, and is thrown. */
  async add(entries: SuiteEntry[]): Promise<void> {
    if (!this.progress) this.finished = 0;
    for (const entry of entries.filter(({ key }) => !this.running.has(key))) {
      this.waiting.set(entry.key, entry);
      this.announce(entry);
    }
    await Promise.all(Array.from({ length: this.workers - this.running.size }, () => this.work()));
  }

  async stop(): Promise<void> {
    for (const entry of this.waiting.values()) this.announce(entry);
    this.waiting.clear();
    const slots = [...this.running.values()];
    for (const slot of slots) slot.isStopped = true;
    await Promise.all(slots.map(async ({ run }) => run?.abandon()));
  }

  private async work(): Promise<void> {
    for (const [key, entry] of this.waiting) {
      const slot: Slot = {};
      this.waiting.delete(key);
      this.running.set(key, slot);
      try {
        const run = await entry.start();
        slot.run = run;
        if (slot.isStopped) await run?.abandon();
        else if (run)
          await this.host.modes.whileUnattended(this.host.framework.get(run.story).place, () =>
            run.advance(),
          );
        if (run && !slot.isStopped)
          for (const reporter of this.reporters) await reporter.onRunEnd?.(run, entry);
      } catch (error) {
        await this.stop();
        throw error;
      } finally {
        this.running.delete(key);
        this.finished++;
        this.announce(entry);
      }
    }
  }

  private announce(entry: SuiteEntry): void {
    for (const reporter of this.reporters) reporter.onQueueChange?.(entry);
  }
}
