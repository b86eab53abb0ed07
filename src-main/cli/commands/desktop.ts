import { existsSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { didYouMean } from '../../common/text/nearest.js';
import { UserData } from '../../installation/user-data.js';
import { UsageError, warn } from '../output/terminal.js';
import { runElectron } from '../support/electron-process.js';
import { rootOf } from '../support/find-host.js';
import { portOption } from '../support/options.js';
import { inTemporaryFolder, withHost } from '../support/temporary-host.js';
import { readTraceFile } from '../support/trace-file.js';
import { serve } from './serve.js';

async function openConsole(workspace: string, port: number | undefined): Promise<void> {
  const obstacle = await runElectron([workspace, ...(port === undefined ? [] : [`--port=${port}`])]);
  if (!obstacle) return;
  warn(`${obstacle.cause}, so the console is served to your browser instead. ${obstacle.remedy}`.trim());
  new UserData().remember(workspace);
  await serve(workspace, { port });
}

export function addDesktopCommand(program: Command): void {
  program
    .command('open', { isDefault: true })
    .description('Open the desktop console. This is the default command.')
    .argument(
      '[dir]',
      'a workspace, or a trace file (default: the current folder if it has a storyscope.json, else the last one opened, else the example)',
    )
    .addOption(portOption())
    .action(async (dir: string | undefined, { port }: { port?: number }) => {
      if (dir !== undefined && !existsSync(dir)) {
        const commands = program.commands.map((command) => command.name());
        throw new UsageError(
          `"${dir}" is neither a folder, a trace file nor a command.${didYouMean(dir, commands)}`,
        );
      }
      if (dir === undefined || statSync(dir).isDirectory())
        return openConsole(rootOf({ workspace: dir ?? new UserData().startingFolder() }), port);
      await inTemporaryFolder(async (folder) => {
        const workspace = join(folder, 'trace');
        mkdirSync(workspace);
        await withHost(workspace, undefined, ({ services }) =>
          services.call('trace.import', { text: readTraceFile(dir) }),
        );
        warn(
          'The trace is open in a temporary workspace. Whatever you create there goes when the console closes.',
        );
        await openConsole(workspace, port);
      });
    });
}
