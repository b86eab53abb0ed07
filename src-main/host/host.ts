import { BusServer } from '../bus/server.js';
import { Session, type Bus, type CallableMethod, type SessionTransport } from '../bus/session.js';
import { Tokens, type Caller } from '../bus/tokens.js';
import { deferred, type Deferred } from '../common/deferred.js';
import { truncate } from '../common/text/words.js';
import { installation } from '../installation/installation.js';
import { failureOf } from '../protocol/errors.js';
import { MAX_NOTE_LENGTH } from '../protocol/limits.js';
import type { Params, Result } from '../protocol/methods/index.js';
import { unusable } from '../store/open-database.js';
import { Store } from '../store/store.js';
import { workspaceRoot } from '../workspace/root.js';
import { describeWatchError } from '../workspace/scan/watcher.js';
import { Workspace } from '../workspace/workspace.js';
import { assemble } from './assemble.js';
import { Ownership } from './lifecycle/ownership.js';
import { needsModules } from './lifecycle/startup-gate.js';
import { StateFolderGuard } from './lifecycle/state-folder-guard.js';
import { handlers } from './methods/index.js';
import type { PageParts } from './pages/assemble-pages.js';
import type { Services } from './services.js';
import { keepDeclarationsCurrent } from './types/declarations-keeper.js';

export interface HostOptions extends Pick<PageParts, 'launchBrowser'> {
  workspace: string;
  port?: number;
  /** Keeps stories apart from the workspace's own, so that it can be open elsewhere too. */
  stateDir?: string;
  /** Ends the program that runs this host, when a console asks for that. */
  quit?(): void;
  /** Is called with errors that no caller is waiting on. */
  warn(message: string): void;
}

/** One workspace at work: its index, stories, storage and bus. The window and `serve` each run one. */
export class Host {
  readonly services: Services;
  private readonly bus: Bus;
  private readonly server: BusServer;
  private readonly ownSession: Session;
  private guard: StateFolderGuard | undefined;
  private starting: Deferred | undefined = deferred();
  private closing: Promise<void> | undefined;

  /** Settles once the workspace has been read. The bus is open before that. */
  static async start(options: HostOptions): Promise<Host> {
    const ownership = new Ownership(workspaceRoot(options.workspace), options.stateDir);
    let workspace: Workspace | undefined;
    let store: Store | undefined;
    let host: Host | undefined;
    try {
      // A watch may fail during the first reading, before there is a host to say so.
      workspace = new Workspace(options.workspace, (error) =>
        queueMicrotask(() => host?.services.notices.post('warning', describeWatchError(error))),
      );
      // It is awaited below, unless something else fails first.
      workspace.ready.catch(() => undefined);
      store = new Store(ownership.folder.database);
      workspace.noteDrafts(store.drafts.files());
      host = new Host(workspace, ownership, store, options);
      await host.server.listen(options.port ?? workspace.settings.port);
      ownership.folder.advertise({ url: host.url, token: host.token });
      await workspace.ready;
    } catch (error) {
      if (host) await host.close();
      else {
        workspace?.close();
        store?.database.close();
        ownership.release();
      }
      throw error instanceof SyntaxError ? unusable(ownership.folder.database, error) : error;
    }
    host.services.processes.prepareForAttaching();
    // Reading the secrets warns of those that are missing.
    void workspace.secrets;
    host.guard = new StateFolderGuard(host.services, ownership);
    const { notices } = host.services;
    // A host with its stories elsewhere, such as a test's, does not write to the workspace's declarations.
    if (options.stateDir === undefined)
      keepDeclarationsCurrent(workspace, (message) => notices.post('warning', message));
    host.starting?.resolve();
    host.starting = undefined;
    return host;
  }

  private constructor(
    workspace: Workspace,
    private readonly ownership: Ownership,
    store: Store,
    { warn, quit, launchBrowser }: HostOptions,
  ) {
    const tokens = new Tokens(ownership.token);
    this.services = assemble({
      workspace,
      store,
      tokens,
      secret: ownership.token,
      stateFolder: ownership.folder,
      call: (method, params) => this.ownSession.callAsConsole(method, params),
      busUrl: () => this.url,
      launchBrowser,
      quit,
      print: warn,
    });
    const { attachments, logs } = this.services;
    this.bus = {
      workspace: workspace.root,
      tokens,
      readyFor: (method, params) =>
        this.starting && needsModules(method, params) ? this.starting.promise : undefined,
      attach: (attachment) => attachments.accept(attachment),
      dispatch: (method, params, caller, session) => this.dispatch(method, params, caller, session),
      refused: (caller, method, error) => {
        const { status, message } = failureOf(error);
        if (caller.role === 'module' && caller.grant.placement)
          logs.write(
            caller.grant.placement,
            'host',
            truncate(`${method} was refused with ${status}: ${message}`, MAX_NOTE_LENGTH),
          );
      },
    };
    this.ownSession = this.openSession({ send: () => undefined, close: () => undefined });
    this.server = new BusServer(installation.renderer, this.services.pages, (transport) =>
      this.openSession(transport),
    );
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

  openSession(transport: SessionTransport): Session {
    return new Session(this.bus, transport);
  }

  /** Stops every module, and leaves nothing running or open. */
  close(): Promise<void> {
    this.closing ??= this.shutDown();
    return this.closing;
  }

  private dispatch<M extends CallableMethod>(
    method: M,
    params: Params<M>,
    caller: Caller,
    session: Session,
  ): Promise<Result<M>> {
    const { store, masked } = this.services;
    const answer = masked.call(session, method, params, (real) =>
      store.database.durably(() => handlers[method](real, this.services, { caller, session })),
    );
    // Where the table's result is null, a handler returns nothing, and the peer sends that as null.
    return answer as Promise<Result<M>>;
  }

  private async shutDown(): Promise<void> {
    const { framework, workspace, store, notifier, relauncher, scenarios, explorations, drawn } =
      this.services;
    this.guard?.close();
    if (this.ownership.holds) this.ownership.folder.withdraw();
    workspace.close();
    await Promise.all([explorations.stop(), framework.close(), scenarios.close(), drawn.close()]);
    relauncher.close();
    // Let the answers to open calls go out before the sockets close.
    await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
    notifier.close();
    await this.server.close();
    store.database.close();
    this.ownership.release();
  }
}
