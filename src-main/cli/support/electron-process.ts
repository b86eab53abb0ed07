import { spawn, type ChildProcess } from 'node:child_process';
import { electronFlags, findElectron, type Obstacle } from '../../installation/electron-binary.js';
import { explainFailedStart } from '../../installation/electron-failure.js';
import { installation } from '../../installation/installation.js';
import { thisPlatform } from '../../installation/this-platform.js';
import { UserData } from '../../installation/user-data.js';
import { connect } from '../../sdk/client.js';
import { findBus } from '../../sdk/transport/find-bus.js';
import { deadlineIn } from '../../timing/clock.js';
import { EXIT, STOP_SIGNALS, warn } from '../output/terminal.js';

/** A failure this soon means Electron could not start here, not that Storyscope failed. */
const STARTUP_MS = 5000;
const KEPT_OUTPUT = 8192;
/** When a signal has killed its helper processes, Chromium logs hundreds of lines like `[71:0102/030405.678:ERROR:…`. */
const CHROMIUM_LOG = /^\[\d+:[\d/.]+:[A-Z]+:.*\n/gm;

/** Asks over the bus, since on Windows a signal would leave the modules unstopped. The window may have moved to another folder. */
async function askToQuit(child: ChildProcess): Promise<void> {
  const workspace = new UserData().recent.find((folder) => findBus(folder)?.pid === child.pid);
  if (workspace === undefined) throw new Error('It has no workspace open.');
  const client = await connect({ workspace });
  await client.call('host.quit', {}).finally(() => client.close());
}

/** Runs the desktop app to its end. Returns why it could not start, if it could not. */
export async function runElectron(args: string[], platform = thisPlatform): Promise<Obstacle | undefined> {
  const env = { ...process.env };
  delete env.ELECTRON_RUN_AS_NODE;
  if (platform.needsDisplay && !env.DISPLAY && !env.WAYLAND_DISPLAY)
    return { cause: 'There is no display', remedy: '' };
  const electron = findElectron({ platform, onDownload: () => warn('Downloading Electron, once…') });
  if ('cause' in electron) return electron;
  const flags = electronFlags();
  if (flags.length > 0) warn("As root, Chromium's sandbox cannot run, so the window has none.");
  const child = spawn(electron.executable, [installation.root, ...args, ...flags], {
    env,
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  const hasStarted = deadlineIn(STARTUP_MS);
  let printed = '';
  let isAsked = false;
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    printed = (printed + text).slice(-KEPT_OUTPUT);
    process.stderr.write(isAsked ? text.replace(CHROMIUM_LOG, '') : text);
  });
  const stop = (): void => {
    if (platform.hasSignals || isAsked) child.kill('SIGTERM');
    else askToQuit(child).catch(() => child.kill('SIGTERM'));
    isAsked = true;
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  return new Promise((resolve) => {
    child.once('error', (error) => resolve(explainFailedStart(electron.executable, error.message)));
    // Its last output may arrive after its exit, within the same turn of the event loop.
    child.once('exit', (code) =>
      setImmediate(() => {
        // A program that the app started may hold the pipe open, and that must not keep the prompt from returning.
        child.stderr.destroy();
        const hasFailed = code !== 0 && !isAsked;
        if (hasFailed && !hasStarted()) return resolve(explainFailedStart(electron.executable, printed));
        if (hasFailed) process.exitCode = EXIT.failure;
        resolve(undefined);
      }),
    );
  });
}
