import { spawn, spawnSync, type ChildProcessByStdio } from 'node:child_process';
import type { Readable } from 'node:stream';
import spawnAnything from 'cross-spawn';
import { deferred } from '../common/deferred.js';
import { thisPlatform } from '../installation/this-platform.js';
import { after, type Timer } from '../timing/clock.js';
import type { LaunchCommand } from './command.js';
import { maskedDescriptors } from './inherited-descriptors.js';
import type { Output } from './output.js';

/** The time between asking a module to stop and killing it. */
const STOP_GRACE_MS = 1000;
/** A descendant that left the group can hold the pipes open for ever. */
const DRAIN_MS = 500;

/** A process that still runs this long after SIGKILL is stuck in the kernel, or we may not kill it. */
const KILL_TIMEOUT_MS = 3000;

export type Exit =
  { code: number | null; signal: NodeJS.Signals | null } | { spawnError: Error } | { survivedKill: true };

/** Returns false if the signal was not sent, because the group is empty or the system refuses. */
export function signalGroup(
  pid: number,
  signal: 'SIGTERM' | 'SIGKILL',
  { hasSignals } = thisPlatform,
): boolean {
  if (!hasSignals) {
    // Windows has no SIGTERM for a console program. There, only the bus's `stop` message asks a module to end.
    if (signal === 'SIGTERM') return true;
    const options = { windowsHide: true, timeout: KILL_TIMEOUT_MS };
    return spawnSync('taskkill', ['/pid', String(pid), '/T', '/F'], options).status === 0;
  }
  try {
    return process.kill(-pid, signal);
  } catch {
    return false;
  }
}

/** A child process with its descendants. When `exited` resolves, all have ended, unless the result is `survivedKill`. */
export class ProcessGroup {
  readonly exited: Promise<Exit>;
  private readonly child: ChildProcessByStdio<null, Readable, Readable>;
  private readonly timers = new Set<Timer>();
  private readonly exit = deferred<Exit>();
  private readonly killed = deferred();
  private phase: 'running' | 'asked' | 'killed' | 'over' = 'running';

  constructor(
    { program, args, cwd, env }: LaunchCommand,
    private readonly output: Output,
    private readonly platform = thisPlatform,
  ) {
    // On Windows, a .cmd file such as npx needs a shell, which cross-spawn provides. An .exe must avoid
    // cross-spawn, which may use a shell for it too, and then reports exit code 1 as "not found".
    this.child = (/\.exe$/i.test(program) ? spawn : spawnAnything)(program, args, {
      cwd,
      env,
      stdio: ['ignore', 'pipe', 'pipe', ...maskedDescriptors()],
      detached: platform.hasSignals,
      windowsHide: true,
    }) as ProcessGroup['child'];
    this.exited = this.supervise();
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  /** Ends the group after the grace period. `ask` also sends SIGTERM now. */
  terminate(ask: boolean): void {
    if (ask && this.phase !== 'over') this.signal('SIGTERM');
    if (this.phase !== 'running') return;
    this.phase = 'asked';
    this.later(STOP_GRACE_MS, () => {
      if (this.phase === 'asked' && this.alive)
        this.output.note(
          `It had not ended ${STOP_GRACE_MS / 1000} s after it was asked to, so it was killed.`,
        );
      this.kill();
    });
  }

  kill(): void {
    if (this.phase === 'killed' || this.phase === 'over') return;
    this.phase = 'killed';
    this.signal('SIGKILL');
    this.killed.resolve();
    this.later(KILL_TIMEOUT_MS, () => this.exit.resolve({ survivedKill: true }));
  }

  private get alive(): boolean {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  private async supervise(): Promise<Exit> {
    const { child, output } = this;
    const exit = this.exit.promise;
    // With a pid, `error` means only that a signal could not be sent.
    child.on('error', (spawnError) => child.pid === undefined && this.exit.resolve({ spawnError }));
    child.once('exit', (code, signal) => this.exit.resolve({ code, signal }));
    if (child.pid !== undefined) {
      const drained = Promise.all([output.read('stdout', child.stdout), output.read('stderr', child.stderr)]);
      await exit;
      // During a stop, a wrapper may exit before the program that it wraps. That program keeps its grace period.
      if (this.phase === 'running') this.kill();
      await Promise.race([drained, this.killed.promise]);
      output.hurry();
      this.later(DRAIN_MS, () => this.closePipes());
      await drained;
      this.signal('SIGKILL');
      child.unref();
    } else await exit;
    this.phase = 'over';
    this.timers.forEach((timer) => timer.cancel());
    return exit;
  }

  private closePipes(): void {
    const { stdout, stderr } = this.child;
    if (!this.alive && !(stdout.readableEnded && stderr.readableEnded))
      this.output.note(
        'It left a process running that shares its output. What that prints from now on is not logged.',
      );
    stdout.destroy();
    stderr.destroy();
  }

  /** After the host has stalled, timers fire before pending exits and output are read. The extra turn reads those. */
  private later(milliseconds: number, act: () => void): void {
    this.timers.add(after(milliseconds, () => setImmediate(() => this.phase !== 'over' && act())));
  }

  private signal(signal: 'SIGTERM' | 'SIGKILL'): void {
    // On Windows, the pid of an ended process may already be reused. The id of a POSIX group is not.
    if (this.pid === undefined || (!this.platform.hasSignals && !this.alive)) return;
    if (!signalGroup(this.pid, signal, this.platform) && this.alive) this.child.kill(signal);
  }
}
