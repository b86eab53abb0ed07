import { availableParallelism } from 'node:os';
import type { ListedScenario } from './scenario-list.js';

const WORKERS = Math.min(4, availableParallelism());

type Work = (entry: ListedScenario, signal: AbortSignal) => Promise<void>;

/** The queue of scenarios that were asked for together. */
export class Suite {
  private readonly waiting = new Map<string, { entry: ListedScenario; work: Work }>();
  private readonly running = new Map<string, AbortController>();
  private finished = 0;

  constructor(private readonly changed: (entry: ListedScenario) => void) {}

  get progress(): { total: number; finished: number } | null {
    const left = this.waiting.size + this.running.size;
    return left > 0 ? { total: left + this.finished, finished: this.finished } : null;
  }

  isWaiting(key: string): boolean {
    return this.waiting.has(key);
  }

  add(entries: ListedScenario[], work: Work): void {
    if (!this.progress) this.finished = 0;
    for (const entry of entries.filter(({ key }) => !this.running.has(key))) {
      this.waiting.set(entry.key, { entry, work });
      this.changed(entry);
    }
    this.fill();
  }

  /** Drops those that wait, and signals to those that are running. Returns the keys of these. */
  clear(): string[] {
    for (const { entry } of this.waiting.values()) this.changed(entry);
    this.waiting.clear();
    for (const control of this.running.values()) control.abort();
    return [...this.running.keys()];
  }

  private fill(): void {
    for (const [key, { entry, work }] of this.waiting) {
      if (this.running.size >= WORKERS) return;
      this.waiting.delete(key);
      const control = new AbortController();
      this.running.set(key, control);
      const done = (): void => {
        this.running.delete(key);
        this.finished++;
        this.changed(entry);
        this.fill();
      };
      // A run that cannot start has found the store failed, which the host reports itself.
      work(entry, control.signal).then(done, done);
    }
  }
}
