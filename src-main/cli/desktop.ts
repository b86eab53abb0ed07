import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { didYouMean } from '../common/nearest.js';
import { electronExecutable, electronFlags } from '../installation/electron-binary.js';
import { installation } from '../installation/installation.js';
import { UserData } from '../installation/user-data.js';
import { decode } from '../workspace/encoding.js';
import { portOption, rootOf } from './options.js';
import { serve, STOP_SIGNALS } from './serve.js';
import { inTemporaryFolder, withHost } from './temporary-host.js';
import { EXIT, UsageError, warn } from './terminal.js';

/** A failure this soon means Electron could not start here, not that Storyscope failed. */
const STARTUP_MS = 5000;

type Electron = { executable: string } | { unavailable: string };

function findElectron(): Electron {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return { unavailable: 'There is no display' };
  const executable = electronExecutable(() => warn('Downloading Electron, once…'));
  return executable ? { executable } : { unavailable: 'Electron could not be downloaded' };
}

/** Runs the desktop app to its end. Returns why it could not start, if it could not. */
function runElectron(executable: string, args: string[]): Promise<string | undefined> {
  const env = { ...process.env };
  delete env.ELECTRON_RUN_AS_NODE;
  const child = spawn(executable, [installation.root, ...args, ...electronFlags()], {
    env,
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  const started = Date.now();
  let lastWords = '';
  let asked = false;
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    lastWords = text.trim().split('\n').at(-1) ?? '';
    process.stderr.write(text);
  });
  for (const signal of STOP_SIGNALS) process.on(signal, () => (asked = child.kill('SIGTERM')));
  return new Promise((resolve) => {
    child.once('error', (error) => resolve(`Electron could not start (${error.message})`));
    child.once('exit', (code) => {
      const failed = code !== 0 && !asked;
      if (failed && Date.now() - started < STARTUP_MS)
        return resolve(`Electron could not start${lastWords ? ` (${lastWords})` : ''}`);
      if (failed) process.exitCode = EXIT.failure;
      resolve(undefined);
    });
  });
}

async function openConsole(workspace: string, port: number | undefined): Promise<void> {
  const electron = findElectron();
  const why =
    'executable' in electron
      ? await runElectron(electron.executable, [workspace, ...(port === undefined ? [] : [`--port=${port}`])])
      : electron.unavailable;
  if (why === undefined) return;
  warn(`${why}, so the console is served to your browser instead.`);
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
        throw new UsageError(
          `"${dir}" is neither a folder nor a command.${didYouMean(
            dir,
            program.commands.map((command) => command.name()),
          )}`,
        );
      }
      if (dir === undefined || statSync(dir).isDirectory())
        return openConsole(rootOf({ workspace: dir ?? new UserData().startingFolder() }), port);
      await inTemporaryFolder(async (folder) => {
        const workspace = join(folder, 'trace');
        mkdirSync(workspace);
        await withHost(workspace, undefined, ({ services }) =>
          services.call('trace.import', { text: decode(readFileSync(dir)).text }),
        );
        warn(
          'The trace is open in a temporary workspace. Whatever you create there goes when the console closes.',
        );
        await openConsole(workspace, port);
      });
    });
}
