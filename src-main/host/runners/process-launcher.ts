import type { Tokens } from '../../bus/tokens.js';
import { quote } from '../../common/text/words.js';
import type { Placement, Run, RunObserver } from '../../framework/host-interfaces.js';
import { laneOf } from '../../framework/paths.js';
import type { Story } from '../../framework/running/story.js';
import { BUILT_IN_NODE, chooseNode, onNode } from '../../launcher/choose-node.js';
import { commandFor, type LaunchCommand } from '../../launcher/command.js';
import { commandByHand } from '../../launcher/command-by-hand.js';
import { MARK_VARIABLE } from '../../launcher/find-orphans.js';
import { underInspector } from '../../launcher/inspector.js';
import { InspectorPorts } from '../../launcher/inspector-ports.js';
import { Orphans } from '../../launcher/orphans.js';
import { Output, type OutputSink } from '../../launcher/output.js';
import { ProcessRun } from '../../launcher/process-run.js';
import { TypeScriptInputs } from '../../launcher/typescript-inputs.js';
import { packageRoot } from '../../manifest/naming.js';
import { launchFailed, messageOf } from '../../protocol/errors.js';
import type { NodeProgram } from '../../protocol/schemas/events.js';
import { isDiskFull, reasonOf } from '../../workspace/fs/paths.js';
import type { StateFolder } from '../../workspace/fs/state-folder.js';
import { SdkCopy } from '../../workspace/scaffold/sdk-copy.js';
import { binaryPath, isForNode, runtimeOf } from '../../workspace/scan/executable.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { DataFolders } from '../profiles/data-folders.js';
import type { ModuleLogs } from '../timeline/module-logs.js';
import { failedRun } from './stub-run.js';

export interface ProcessLauncherOptions {
  workspace: Workspace;
  tokens: Tokens;
  logs: ModuleLogs;
  stateFolder: StateFolder;
  folders: DataFolders;
  busUrl(): string;
  warn(message: string): void;
}

/**
 * Starts a module's process with a token of its own, and connects the instance to the socket that presents the token.
 */
export class ProcessLauncher {
  readonly ports = new InspectorPorts();
  private readonly inputs: TypeScriptInputs;
  private readonly orphans: Orphans;
  private readonly sdk: SdkCopy;
  private readonly outputs = new Map<Placement, Output>();
  private readonly nodes = new WeakMap<Placement, NodeProgram | Error>();

  constructor(private readonly options: ProcessLauncherOptions) {
    this.orphans = new Orphans(options.stateFolder.launches);
    this.orphans.reap();
    this.sdk = new SdkCopy(options.workspace.root);
    this.inputs = new TypeScriptInputs(options.stateFolder.typescriptLoader);
  }

  obstacle(url: string, debug: boolean): string | null {
    try {
      this.commandFor(url, debug);
      return null;
    } catch (error) {
      return messageOf(error);
    }
  }

  /** Settles when the Node for a launch is known, if that takes a search. `launch` reports any failure. */
  chooseNode(placement: Placement): Promise<unknown> | undefined {
    const keep = (outcome: NodeProgram | Error): unknown => this.nodes.set(placement, outcome);
    try {
      return chooseNode(this.commandFor(placement.url, false))?.then(keep, keep);
    } catch {
      return undefined;
    }
  }

  launch(placement: Placement, observer: RunObserver): Run {
    const { workspace, tokens, logs, stateFolder } = this.options;
    let run: ProcessRun | undefined;
    const ticket = tokens.issue({ placement, connect: (channel, closed) => run?.connect(channel, closed) });
    const launch = this.orphans.begin();
    const release = (): void => {
      ticket.revoke();
      launch.ended();
      this.outputs.delete(placement);
    };
    try {
      const debug = placement.runner === 'debug';
      const usual = this.commandFor(placement.url, debug, this.ports.portOf(placement));
      const node = usual.script && (this.nodes.get(placement) ?? BUILT_IN_NODE);
      if (node instanceof Error) throw node;
      const command = node ? onNode(usual, node) : usual;
      if (!stateFolder.isSupplied) stateFolder.supply();
      const sdkObstacle = this.offerSdk(placement);
      const { launchTimeoutMs, logBytes } = workspace.settings.limits;
      const sink = logs.sinkFor(placement);
      const output = new Output(
        logBytes,
        debug ? watchForInspector(sink, observer) : sink,
        workspace.secrets,
      );
      this.outputs.set(placement, output);
      const noteInputs = (): void => {
        if (command.typescript !== undefined) this.inputs.refresh(command.typescript);
      };
      run = new ProcessRun({
        placement,
        command: {
          ...command,
          env: {
            ...command.env,
            STORYSCOPE_URL: this.options.busUrl(),
            STORYSCOPE_TOKEN: ticket.token,
            STORYSCOPE_DATA: this.options.folders.open(placement.profile),
            STORYSCOPE_LOADED_LIST: this.loadedListOf(placement.url),
            [MARK_VARIABLE]: launch.mark,
          },
        },
        output,
        warn: this.options.warn,
        sdkObstacle,
        timeoutMs: debug ? null : launchTimeoutMs,
        observer: {
          ...observer,
          started: (details) => observer.started({ ...details, node }),
          connected: (channel) => {
            launch.connected();
            noteInputs();
            observer.connected(channel);
          },
          ended: (ending) => {
            noteInputs();
            release();
            observer.ended(ending);
          },
        },
      });
      launch.spawned(run.pid);
      return run;
    } catch (error) {
      release();
      const message = `${quote(laneOf(placement.path))} could not start ${workspace.index.nameOf(placement.url)}. ${messageOf(error)}`;
      return failedRun(message, observer);
    }
  }

  /** Settles once the story's log has all that its processes and agents have printed. A pipe can lag behind the bus. */
  async outputCaughtUp(stories: Story[]): Promise<void> {
    await Promise.all(
      [...this.outputs].flatMap(([placement, output]) =>
        stories.some(({ id }) => id === placement.story) ? [output.caughtUp()] : [],
      ),
    );
  }

  commandLine(url: string): string {
    const { workspace, stateFolder } = this.options;
    const variables = {
      ...workspace.catalog.settingsOf(url).env,
      STORYSCOPE_MODULE: workspace.index.nameOf(url),
    };
    return commandByHand(this.commandFor(url, false), variables, stateFolder.python);
  }

  /** Of these paths, one that the module's TypeScript imports or is configured by. */
  importedAmong(url: string, paths: string[]): string | undefined {
    const { catalog } = this.options.workspace;
    const manifest = catalog.manifestOf(url);
    const binary = catalog.index.get(url)?.binary;
    if (manifest === undefined || !binary || runtimeOf(binary) !== 'typescript') return undefined;
    const path = binaryPath(packageRoot(manifest), binary);
    this.inputs.refresh(path);
    return paths.find((changed) => this.inputs.includes(path, changed));
  }

  /** The file in which the Python client lists what the module has imported. */
  loadedListOf(url: string): string {
    return this.inputs.fileFor(url);
  }

  noteLaunchesAgain(): void {
    this.orphans.noteAgain();
  }

  /** Puts the SDK's copy back if it has gone, once whatever removed it seems to have finished. */
  keepSdk(): void {
    if (this.sdk.wasRemoved) this.prepareForAttaching();
  }

  /** Copies the SDK only the first time, so that a workspace that is being deleted is not written to. */
  offerSdkOnce(): void {
    if (!this.sdk.wasProvided) this.prepareForAttaching();
  }

  /** A module that is started by hand has to find the SDK before we have launched anything. */
  prepareForAttaching(): void {
    const { workspace } = this.options;
    try {
      if (workspace.index.modules.some(({ binary }) => isForNode(binary))) this.sdk.provide();
    } catch {
      // The first launch tries again, and says why in that module's log.
    }
  }

  private commandFor(url: string, debug: boolean, port = 0): LaunchCommand {
    const { workspace, stateFolder } = this.options;
    const { root, catalog } = workspace;
    const module = catalog.index.get(url);
    const manifest = catalog.manifestOf(url);
    if (!module || manifest === undefined) throw launchFailed(catalog.index.explain(url));
    if (catalog.isAnnounced(manifest))
      throw launchFailed(
        'Its manifest was announced by an attached process, which already stands for another instance.',
      );
    const settings = catalog.settingsOf(url);
    const secrets = Object.entries(workspace.namedSecrets.values).flatMap(([name, value]) =>
      value === null ? [] : [[name, value] as const],
    );
    const command = commandFor({
      workspace: root,
      packageRoot: packageRoot(manifest),
      binary: module.binary,
      settings: {
        node: workspace.settings.node,
        ...settings,
        env: { ...Object.fromEntries(secrets), ...settings.env },
      },
      pythonPath: stateFolder.python,
      nodePreload: stateFolder.nodePreload,
      typescriptLoader: stateFolder.typescriptLoader,
    });
    return debug ? underInspector(command, port) : command;
  }

  /** Returns why the SDK is missing, if it is. A module that has no use for the SDK should not fail for want of it. */
  private offerSdk(placement: Placement): string | undefined {
    const { workspace, logs } = this.options;
    if (runtimeOf(workspace.index.get(placement.url)?.binary ?? '') === 'python') return undefined;
    try {
      this.sdk.provide();
      return undefined;
    } catch (error) {
      const remedy = isDiskFull(error)
        ? 'Free some space on that disk.'
        : 'Make the workspace writable, or install storyscope in it.';
      const obstacle = `storyscope/sdk could not be put in the workspace's node_modules: ${reasonOf(error)}. ${remedy}`;
      logs.write(placement, 'host', obstacle);
      return obstacle;
    }
  }
}

/** Node prints its inspector's address before it runs anything. */
function watchForInspector(sink: OutputSink, observer: RunObserver): OutputSink {
  let found = false;
  return {
    ...sink,
    line(stream, text, replaces) {
      const inspector = found ? undefined : /^Debugger listening on (ws:\S+)/.exec(text)?.[1];
      found ||= inspector !== undefined;
      if (inspector) observer.started({ inspector });
      return sink.line(stream, text, replaces);
    },
  };
}
