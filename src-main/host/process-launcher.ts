import type { Tokens } from '../bus/tokens.js';
import { quote } from '../common/words.js';
import { laneOf } from '../framework/paths.js';
import type { Launcher, Placement, Run, RunObserver } from '../framework/ports.js';
import { commandFor, type Command } from '../launcher/command.js';
import { Output } from '../launcher/output.js';
import { ProcessRun } from '../launcher/process-run.js';
import { packageRoot } from '../manifest/naming.js';
import { messageOf, StoryscopeError } from '../protocol/errors.js';
import { runtimeOf } from '../workspace/executable.js';
import { provideSdk } from '../workspace/provide-sdk.js';
import { plainly } from '../workspace/text-file.js';
import type { Workspace } from '../workspace/workspace.js';
import type { ModuleLogs } from './module-logs.js';

export interface ProcessLauncherOptions {
  workspace: Workspace;
  tokens: Tokens;
  logs: ModuleLogs;
  busUrl(): string;
}

/** Starts a module's process with a token of its own, and joins it to the socket that presents it. */
export class ProcessLauncher implements Launcher {
  constructor(private readonly options: ProcessLauncherOptions) {}

  obstacle(_story: string, url: string): string | null {
    try {
      this.commandFor(url);
      return null;
    } catch (error) {
      return messageOf(error);
    }
  }

  launch(placement: Placement, observer: RunObserver): Run {
    const { workspace, tokens, logs } = this.options;
    let run: ProcessRun | undefined;
    const ticket = tokens.issue({ placement, connect: (channel, closed) => run?.connect(channel, closed) });
    try {
      const command = this.commandFor(placement.url);
      this.offerSdk(placement);
      const { launchTimeoutMs, logBytes } = workspace.settings.limits;
      run = new ProcessRun({
        placement,
        command: {
          ...command,
          env: { ...command.env, STORYSCOPE_URL: this.options.busUrl(), STORYSCOPE_TOKEN: ticket.token },
        },
        output: new Output(logBytes, logs.sinkFor(placement)),
        timeoutMs: launchTimeoutMs,
        observer: {
          ...observer,
          ended: (ending) => {
            ticket.revoke();
            observer.ended(ending);
          },
        },
      });
      return run;
    } catch (error) {
      ticket.revoke();
      const message = `${quote(laneOf(placement.path))} could not start ${workspace.index.nameOf(placement.url)}. ${messageOf(error)}`;
      queueMicrotask(() => observer.ended({ clean: false, failure: { status: 'LAUNCH_FAILED', message } }));
      return { stop: () => undefined };
    }
  }

  private commandFor(url: string): Command {
    const { root, catalog } = this.options.workspace;
    const module = catalog.index.get(url);
    const manifest = catalog.manifestOf(url);
    if (!module || manifest === undefined)
      throw new StoryscopeError('LAUNCH_FAILED', catalog.index.explain(url));
    return commandFor({
      workspace: root,
      packageRoot: packageRoot(manifest),
      binary: module.binary,
      settings: catalog.settingsOf(url),
    });
  }

  /** A module that has no use for the SDK should not fail for want of it. */
  private offerSdk(placement: Placement): void {
    const { workspace, logs } = this.options;
    if (runtimeOf(workspace.index.get(placement.url)?.binary ?? '') === 'python') return;
    try {
      provideSdk(workspace.root);
    } catch (error) {
      logs.write(
        placement,
        'host',
        `storyscope/sdk could not be put in the workspace's node_modules: ${plainly(error)}.`,
      );
    }
  }
}
