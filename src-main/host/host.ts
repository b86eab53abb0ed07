import { BusServer } from '../bus/server.js';
import { Session, type Bus, type CallableMethod, type Transport } from '../bus/session.js';
import { Tokens, type Caller } from '../bus/tokens.js';
import { Framework } from '../framework/framework.js';
import type { Clock } from '../framework/ports.js';
import { failureOf, messageOf } from '../protocol/errors.js';
import type { Params, Result } from '../protocol/methods.js';
import { Store } from '../store/store.js';
import { installation } from '../workspace/installation.js';
import { Workspace } from '../workspace/workspace.js';
import { handlers } from './methods/index.js';
import { ModuleLogs } from './module-logs.js';
import { Notifier } from './notifier.js';
import { takeOwnership, type Ownership } from './ownership.js';
import { ProcessLauncher } from './process-launcher.js';
import type { Services } from './services.js';
import { Timelines } from './timelines.js';

export interface HostOptions {
  workspace: string;
  port?: number;
  /** Keeps stories apart from the workspace's own, so that it can be open elsewhere too. */
  stateDir?: string;
  /** Hears of faults that no caller is waiting on. */
  warn(message: string): void;
}

/** It never runs backwards, and is finer than a millisecond, which reuse often beats. */
const clock: Clock = { now: () => Math.round((performance.timeOrigin + performance.now()) * 1000) / 1000 };

/** One workspace at work: its index, stories, storage and bus. The window and `serve` each run one. */
export class Host {
  readonly services: Services;
  private readonly bus: Bus;
  private readonly server: BusServer;
  private closing: Promise<void> | undefined;

  static async start(options: HostOptions): Promise<Host> {
    const workspace = new Workspace(options.workspace);
    const ownership = takeOwnership(workspace.root, options.stateDir);
    let host: Host | undefined;
    try {
      host = new Host(workspace, ownership, new Store(ownership.folder.database));
      await host.server.listen(options.port ?? workspace.settings.port);
      ownership.folder.advertise({ url: host.url, token: host.token });
    } catch (error) {
      if (host) await host.close();
      else ownership.release();
      throw error;
    }
    host.services.store.database.failed.subscribe(({ message }) => options.warn(message));
    workspace.watch((error) => options.warn(`Changes to files may go unnoticed: ${messageOf(error)}`));
    return host;
  }

  private constructor(
    workspace: Workspace,
    private readonly ownership: Ownership,
    store: Store,
  ) {
    const tokens = new Tokens(ownership.token);
    const notifier = new Notifier();
    const logs = new ModuleLogs(store, notifier, clock);
    const busUrl = (): string => this.url;
    const launcher = new ProcessLauncher({ workspace, tokens, logs, busUrl });
    const framework = new Framework({ clock, journals: store, launcher, surroundings: workspace });
    this.services = {
      workspace,
      store,
      framework,
      notifier,
      timelines: new Timelines(framework, store),
      busUrl,
    };
    this.bus = {
      workspace: workspace.root,
      tokens,
      dispatch: (method, params, caller, session) => this.dispatch(method, params, caller, session),
      refused: (caller, method, error) => {
        const { status, message } = failureOf(error);
        if (caller.role === 'module')
          logs.write(caller.grant.placement, 'host', `${method} was refused with ${status}: ${message}`);
      },
    };
    this.server = new BusServer(installation.renderer, (transport) => this.openSession(transport));

    framework.changed.subscribe(({ story, event }) => {
      notifier.touch('stories', story);
      // The index shows how many instances each module has.
      if (event?.kind === 'instance' && event.state !== 'running') notifier.touchWorkspace();
    });
    workspace.changed.subscribe((paths) => {
      notifier.touchWorkspace();
      for (const path of paths) notifier.touch('files', workspace.catalog.relative(path));
    });
  }

  get url(): string {
    return `ws://${this.server.authority}`;
  }

  get token(): string {
    return this.ownership.token;
  }

  /** The token is in the fragment, which browsers send to no server. */
  get consoleUrl(): string {
    return `http://${this.server.authority}/#token=${this.token}`;
  }

  openSession(transport: Transport): Session {
    return new Session(this.bus, transport);
  }

  /** Stops every module, and leaves nothing running or open. */
  close(): Promise<void> {
    return (this.closing ??= this.shutDown());
  }

  private dispatch<M extends CallableMethod>(
    method: M,
    params: Params<M>,
    caller: Caller,
    session: Session,
  ): Promise<Result<M>> {
    const answer = this.services.store.database.durably(() =>
      handlers[method](params, this.services, { caller, session }),
    );
    // Where the table's result is null, a handler returns nothing, and the peer sends that as null.
    return answer as Promise<Result<M>>;
  }

  private async shutDown(): Promise<void> {
    const { framework, workspace, store, notifier } = this.services;
    this.ownership.folder.withdraw();
    await Promise.all([framework.close(), workspace.close()]);
    // Senders hear how their intents ended before their sockets close.
    await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
    notifier.close();
    await this.server.close();
    store.database.close();
    this.ownership.release();
  }
}
