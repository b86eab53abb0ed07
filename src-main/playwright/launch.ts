import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { _electron, type ElectronApplication } from '@playwright/test';
import { electronFlags, findElectron } from '../installation/electron-binary.js';
import { installation } from '../installation/installation.js';
import type { BusAddress } from '../protocol/bus-file.js';
import { connect } from '../sdk/client.js';
import { tracesFolder, traceWindow } from './artifacts/window-trace.js';
import type { WindowVideo } from './artifacts/window-video.js';
import { learnSecrets } from './known-secrets.js';
import { ConsoleWindow } from './page-objects.js';
import type { Sandbox } from './sandbox.js';
import { controlsFor, type HostControls } from './story-handle.js';

/** A running host, with a client connected to it. */
export interface RunningHost extends HostControls {
  /** The folder that it has open. */
  workspace: string;
  close(): Promise<void>;
}

export interface ServedHost extends RunningHost {
  consoleUrl: string;
}

export interface DesktopApp extends RunningHost {
  app: ElectronApplication;
  window: ConsoleWindow;
}

/** Runs `storyscope serve` on a free port, or on `port`. */
export async function launchHost({ workspace, state }: Sandbox, port = 0): Promise<ServedHost> {
  const cli = join(installation.root, 'out', 'main', 'cli.cjs');
  const args = [cli, 'serve', `--workspace=${workspace}`, `--state-dir=${state}`, `--port=${port}`, '--json'];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const [line = '{}'] = (await Promise.race([
    once(createInterface(child.stdout), 'line'),
    once(child, 'close').then(() => []),
  ])) as string[];
  const { url, token, consoleUrl, message } = JSON.parse(line) as BusAddress & {
    consoleUrl?: string;
    message?: string;
  };
  if (consoleUrl === undefined)
    throw new Error(`Storyscope did not start: ${message ?? 'see its standard error.'}`);
  const client = await connect({ url, token });
  await learnSecrets(client.call);
  const close = async (): Promise<void> => {
    // On Windows a signal would end it on the spot, with its modules not stopped.
    await client.call('host.quit', {}).catch(() => child.kill('SIGTERM'));
    await client.close();
    await exited;
  };
  return { ...controlsFor(client), workspace, consoleUrl, close };
}

let electron: ReturnType<typeof findElectron> | undefined;

/** Runs the desktop console on a free port. */
export function launchDesktop(sandbox: Sandbox): Promise<DesktopApp> {
  return launchDesktopWithVideo(sandbox);
}

export async function launchDesktopWithVideo(
  { workspace, state, userData }: Sandbox,
  video?: WindowVideo,
): Promise<DesktopApp> {
  electron ??= findElectron();
  if ('cause' in electron)
    throw new Error(`${electron.cause}. ${electron.remedy} The \`host\` fixture needs no Electron.`);
  const args = [
    installation.root,
    workspace,
    `--state-dir=${state}`,
    `--user-data-dir=${userData}`,
    '--port=0',
    ...electronFlags(),
  ];
  const app = await _electron.launch({
    executablePath: electron.executable,
    args,
    tracesDir: tracesFolder(),
  });
  const quit = async (): Promise<void> => {
    await video?.stop();
    await app.close();
  };
  try {
    const window = new ConsoleWindow(await app.firstWindow());
    await window.ready();
    // Whichever starts first sets the size of the frames for both.
    await video?.start(window.page);
    await traceWindow(window.page);
    await window.ready();
    const client = await connect({ workspace: dirname(state) });
    await learnSecrets(client.call);
    let closing: Promise<void> | undefined;
    return {
      ...controlsFor(client),
      workspace,
      app,
      window,
      close: () => {
        closing ??= client.close().then(quit);
        return closing;
      },
    };
  } catch (error) {
    await quit();
    throw error;
  }
}
