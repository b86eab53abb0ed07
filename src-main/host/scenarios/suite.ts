import { availableParallelism } from 'node:os';
import type { Entry } from './shelf.js';

const WORKERS = Math.min(4, availableParallelism());

type Work = (entry: Entry) => Promise<void>;

/** The queue of scenarios that were asked for together. */
export class Suite {
  private readonly waiting = new Map<string, { entry: Entry; work: Work }>();
  private readonly running = new Set<string>();
  private finished = 0;

  constructor(private readonly changed: (entry: Entry) => void) {}

  get progress(): { total: number; finished: number } | null {
    const left = this.waiting.size + this.running.size;
    return left > 0 ? { total: left + this.finished, finished: this.finished } : null;
  }

  isWaiting(key: string): boolean {
    return this.waiting.has(key);
  }

  add(entries: Entry[], work: Work): void {
    if (!this.progress) this.finished = 0;
    for (const entry of entries.filter(({ key }) => !this.running.has(key))) {
      this.waiting.set(entry.key, { entry, work });
      this.changed(entry);
    }
    this.fill();
  }

  /** Drops those that wait. Returns the keys of those that are running. */
  clear(): string[] {
    for (const { entry } of this.waiting.values()) this.changed(entry);
    this.waiting.clear();
    return [...this.running];
  }

  private fill(): void {
    for (const [key, { entry, work }] of this.waiting) {
      if (this.running.size >= WORKERS) return;
      this.waiting.delete(key);
      this.running.add(key);
      const done = (): void => {
        this.running.delete(key);
        this.finished++;
        this.changed(entry);
        this.fill();
      };
      // A run that cannot start has found the store failed, which the host reports itself.
      work(entry).then(done, done);
    }
  }
}
