import { spawnSync, type ChildProcessByStdio } from 'node:child_process';
import type { Readable } from 'node:stream';
import spawn from 'cross-spawn';
import type { Command } from './command.js';
import type { Output } from './output.js';

/** How long a module has between being asked to stop and being made to. */
export const STOP_GRACE_MS = 1000;
/** A descendant that left the group can hold the pipes open for ever. */
const DRAIN_MS = 500;

export type Exit = { code: number | null; signal: NodeJS.Signals | null } | { spawnError: Error };

export function signalGroup(pid: number, signal: 'SIGTERM' | 'SIGKILL'): void {
  if (process.platform === 'win32') {
    // Windows has no polite signal for a console program; there, the bus's `stop` does the asking.
    if (signal === 'SIGKILL') spawnSync('taskkill', ['/pid', String(pid), '/T', '/F'], { windowsHide: true });
    return;
  }
  try {
    process.kill(-pid, signal);
  } catch {
    // The group is already empty.
  }
}

/** A child process with all its descendants. When `exited` settles, none of them is left. */
export class ProcessGroup {
  readonly exited: Promise<Exit>;
  private readonly child: ChildProcessByStdio<null, Readable, Readable>;
  private deadline: NodeJS.Timeout | undefined;
  private over = false;

  constructor({ program, args, cwd, env }: Command, output: Output) {
    // On Windows, Node will not start a .cmd such as npx without a shell; cross-spawn does, and quotes for it.
    this.child = spawn(program, args, {
      cwd,
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: process.platform !== 'win32',
      windowsHide: true,
    }) as ProcessGroup['child'];
    this.exited = this.supervise(output);
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  /** Ends the group after the grace period. `ask` also sends SIGTERM now. */
  terminate(ask: boolean): void {
    if (this.over) return;
    if (ask) this.signal('SIGTERM');
    this.deadline ??= setTimeout(() => this.kill(), STOP_GRACE_MS);
  }

  private async supervise(output: Output): Promise<Exit> {
    const { child } = this;
    const exit = new Promise<Exit>((resolve) => {
      child.once('error', (spawnError) => resolve({ spawnError }));
      child.once('exit', (code, signal) => resolve({ code, signal }));
    });
    if (child.pid === undefined) return exit;

    const drained = Promise.all([output.read('stdout', child.stdout), output.read('stderr', child.stderr)]);
    await exit;
    // A wrapper that was asked to stop may go before the program it wraps, which keeps its grace period.
    if (!this.deadline) this.kill();
    await drained;
    clearTimeout(this.deadline);
    this.signal('SIGKILL');
    this.over = true;
    return exit;
  }

  kill(): void {
    if (this.over) return;
    this.signal('SIGKILL');
    clearTimeout(this.deadline);
    this.deadline = setTimeout(() => {
      this.child.stdout.destroy();
      this.child.stderr.destroy();
    }, DRAIN_MS);
  }

  private signal(signal: 'SIGTERM' | 'SIGKILL'): void {
    // On Windows a finished process's id may already be another's; a POSIX group's id cannot be.
    const reusable = process.platform === 'win32' && this.child.exitCode !== null;
    if (this.pid !== undefined && !reusable) signalGroup(this.pid, signal);
  }
}
