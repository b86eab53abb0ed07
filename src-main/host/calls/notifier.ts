import type { Session } from '../../bus/session.js';
import type { Changes } from '../../protocol/schemas/host-messages.js';
import { after, type Timer } from '../../timing/clock.js';

/** A console is notified at most this often. */
const INTERVAL_MS = 40;
/** In a flood of changes nobody can read the rows, so consoles are notified less often and the story gets the CPU. */
const FLOOD = { changesPerMs: 1, intervalMs: 400 };

/** Tells subscribed consoles which things have changed. A console then asks for the data that it shows. */
export class Notifier {
  private readonly sessions = new Set<Session>();
  private readonly pending = {
    files: new Set<string>(),
    stories: new Set<string>(),
    logs: new Set<string>(),
    scenarios: new Set<string>(),
  };
  private workspace = false;
  private touches = 0;
  private intervalMs = INTERVAL_MS;
  private timer: Timer | undefined;

  subscribe(session: Session): void {
    this.sessions.add(session);
    void session.closed.then(() => this.sessions.delete(session));
  }

  touch(topic: keyof Notifier['pending'], name: string): void {
    if (this.sessions.size === 0) return;
    this.pending[topic].add(name);
    this.touches++;
    this.schedule();
  }

  touchWorkspace(): void {
    this.workspace = true;
    this.schedule();
  }

  close(): void {
    this.timer?.cancel();
    this.sessions.clear();
  }

  private schedule(): void {
    if (this.sessions.size > 0) this.timer ??= after(this.intervalMs, () => this.flush());
  }

  private flush(): void {
    const { files, stories, logs, scenarios } = this.pending;
    const changes: Changes = {
      workspace: this.workspace,
      files: [...files],
      stories: [...stories],
      logs: [...logs],
      scenarios: [...scenarios],
    };
    this.workspace = false;
    this.intervalMs = this.touches > this.intervalMs * FLOOD.changesPerMs ? FLOOD.intervalMs : INTERVAL_MS;
    this.touches = 0;
    this.timer = undefined;
    for (const names of Object.values(this.pending)) names.clear();
    for (const session of this.sessions) session.peer.notify('changed', changes);
  }
}
