import type { Command } from 'commander';
import { deferred } from '../../common/deferred.js';
import { reportSettingsErrors } from '../output/diagnostics.js';
import { plain, print, printJson, STOP_SIGNALS, warn } from '../output/terminal.js';
import { rootOf } from '../support/find-host.js';
import { portOption, workspaceCommand, type CommonOptions } from '../support/options.js';

interface ServeOptions {
  port?: number;
  stateDir?: string;
  json?: boolean;
}

/** Runs a host with no window, until a signal or a console stops it. */
export async function serve(workspace: string, { port, stateDir, json }: ServeOptions): Promise<void> {
  const { promise: stopped, resolve: quit } = deferred();
  for (const signal of STOP_SIGNALS) process.on(signal, quit);
  const { Host } = await import('../../host/host.js');
  const host = await Host.start({ workspace, port, stateDir, warn, quit });
  reportSettingsErrors(host.services.workspace.catalog);
  if (json) {
    printJson({ url: host.url, token: host.token, consoleUrl: host.consoleUrl });
  } else {
    print(`Storyscope is serving ${plain(host.services.workspace.root)}. Press Ctrl+C to stop.`);
    print(`  Console  ${host.consoleUrl}`);
    print(`  Bus      ${host.url}`);
  }
  await stopped;
  await host.close();
}

export function addServeCommand(program: Command): void {
  workspaceCommand(program, 'serve', 'Run the host with no window, and serve the console to a browser.')
    .addOption(portOption())
    .option(
      '--state-dir <dir>',
      'keep stories here instead of in .storyscope, so that the workspace can be open elsewhere too',
    )
    .action((options: CommonOptions & ServeOptions) => serve(rootOf(options), options));
}
