import type { Session } from '../bus/session.js';
import type { Changes } from '../protocol/methods.js';

/** However fast a story runs, a console hears of it this often at most, and then asks for what it shows. */
const INTERVAL_MS = 40;

/** Tells subscribed consoles what has changed, never the changes themselves. */
export class Notifier {
  private readonly sessions = new Set<Session>();
  private readonly pending = {
    files: new Set<string>(),
    stories: new Set<string>(),
    logs: new Set<string>(),
    scenarios: new Set<string>(),
  };
  private workspace = false;
  private timer: NodeJS.Timeout | undefined;

  subscribe(session: Session): void {
    this.sessions.add(session);
    void session.closed.then(() => this.sessions.delete(session));
  }

  touch(topic: keyof Notifier['pending'], name: string): void {
    if (this.sessions.size === 0) return;
    this.pending[topic].add(name);
    this.schedule();
  }

  touchWorkspace(): void {
    this.workspace = true;
    this.schedule();
  }

  close(): void {
    clearTimeout(this.timer);
    this.sessions.clear();
  }

  private schedule(): void {
    if (this.sessions.size > 0) this.timer ??= setTimeout(() => this.flush(), INTERVAL_MS);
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
    this.timer = undefined;
    for (const names of Object.values(this.pending)) names.clear();
    for (const session of this.sessions) session.peer.notify('changed', changes);
  }
}
