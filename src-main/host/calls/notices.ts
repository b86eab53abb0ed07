import type { Notice } from '../../protocol/schemas/stories.js';
import type { Notifier } from './notifier.js';

const KEPT = 20;

/** Faults that no caller is waiting on. They go to the terminal, and to every console. */
export class Notices {
  list: Notice[] = [];
  private count = 0;

  constructor(
    private readonly notifier: Notifier,
    private readonly print: (message: string) => void,
  ) {}

  /** Returns a function that removes the notice. */
  post(severity: Notice['severity'], message: string): () => void {
    const notice = { id: ++this.count, time: Date.now(), severity, message };
    this.print(message);
    this.show([...this.list.filter((other) => other.message !== message), notice].slice(-KEPT));
    return () => this.show(this.list.filter((other) => other !== notice));
  }

  private show(list: Notice[]): void {
    this.list = list;
    this.notifier.touchWorkspace();
  }
}
