import { quote } from '../common/text/words.js';
import type { Channel, Ending, Placement, Run, RunObserver } from '../framework/host-interfaces.js';
import { laneOf } from '../framework/paths.js';
import { messageOf, type Failure } from '../protocol/errors.js';
import { after, type Timer } from '../timing/clock.js';
import type { LaunchCommand } from './command.js';
import type { Output } from './output.js';
import { ProcessGroup, type Exit } from './process-group.js';

/** A process's exit and the closing of its socket come in either order. One waits this long for the other. */
const EXIT_AND_CLOSE_MS = 300;
/** As Node and the TypeScript loader say it. */
const MISSING_SDK = /Cannot (?:find \w+|resolve) ["']storyscope[/"']/;

export interface ProcessRunOptions {
  placement: Placement;
  command: LaunchCommand;
  output: Output;
  /** The time allowed from spawn to `hello`. Null means no limit. */
  timeoutMs: number | null;
  observer: RunObserver;
  /** Why `storyscope/sdk` cannot be imported, if it cannot. */
  sdkObstacle?: string;
  /** Reports a problem that the user has to act on. */
  warn(message: string): void;
}

/** One launched module, from spawn to exit: it must say hello in time, and may not outlive its socket. */
export class ProcessRun implements Run {
  private readonly group: ProcessGroup;
  private channel: Channel | undefined;
  private socketClosed: Promise<void> | undefined;
  private timer: Timer | undefined;
  /** Why the host ended the process. Undefined if the process ended by itself. */
  private endedBecause: Failure | undefined;
  private stopping = false;
  private over = false;

  constructor(private readonly options: ProcessRunOptions) {
    const { command, output, timeoutMs } = options;
    this.group = new ProcessGroup(command, output);
    if (timeoutMs !== null) {
      const message = `did not say hello within ${timeoutMs / 1000} s of starting (limits.launchTimeoutMs).`;
      this.timer = after(timeoutMs, () => this.terminateWith({ status: 'LAUNCH_TIMEOUT', message }));
    }
    void this.supervise();
  }

  get pid(): number | undefined {
    return this.group.pid;
  }

  /** The module said hello. `closed` settles, with the cause if it is known, when its socket closes. */
  connect(channel: Channel, closed: Promise<Failure | undefined>): void {
    if (this.endedBecause || this.over) return;
    this.timer?.cancel();
    this.channel = channel;
    this.socketClosed = closed.then((cause) => {
      if (this.stopping || this.over) return;
      if (cause) this.terminateWith(cause);
      else
        this.timer = after(EXIT_AND_CLOSE_MS, () =>
          this.terminateWith({ status: 'MODULE_EXITED', message: 'closed its connection to the bus.' }),
        );
    });
    this.options.observer.connected(channel);
  }

  stop(): void {
    this.stopping = true;
    this.timer?.cancel();
    const overBus = this.channel?.features.has('stop') === true;
    if (overBus) this.channel?.notify('stop', {});
    this.group.terminate(!overBus);
  }

  crash(): void {
    this.group.kill();
  }

  private terminateWith(endedBecause: Failure): void {
    this.endedBecause = endedBecause;
    this.group.terminate(true);
  }

  private async supervise(): Promise<void> {
    const { observer } = this.options;
    await Promise.resolve();
    if (this.pid !== undefined) observer.started({ pid: this.pid });
    const exit = await this.group.exited;
    this.over = true;
    this.timer?.cancel();
    // The module's last results may still be in the socket.
    if (this.socketClosed) {
      await Promise.race([
        this.socketClosed,
        new Promise<void>((resolve) => {
          this.timer = after(EXIT_AND_CLOSE_MS, resolve);
        }),
      ]);
      this.timer?.cancel();
    }
    observer.ended(this.endingOf(exit));
  }

  private endingOf(exit: Exit): Ending {
    const { placement, command, output, sdkObstacle } = this.options;
    const name = quote(laneOf(placement.path));
    if ('spawnError' in exit) {
      const hint = /ENOENT/.test(exit.spawnError.message)
        ? ' If it is a script, check the interpreter on its #! line.'
        : '';
      const message = `${name} could not start ${command.program}: ${messageOf(exit.spawnError)}.${hint}`;
      return { clean: false, failure: { status: 'LAUNCH_FAILED', message } };
    }
    if ('survivedKill' in exit) {
      const message = `${name} will not end: process ${this.pid} is still running after it was killed. End it by hand.`;
      output.note(message);
      this.options.warn(message);
      return { clean: false, failure: { status: 'MODULE_EXITED', message } };
    }
    const { loadError } = output.crashOutput;
    if (sdkObstacle && !this.channel && MISSING_SDK.test(loadError ?? output.crashOutput.cause ?? '')) {
      const message = `${name} could not start: ${sdkObstacle}`;
      return { clean: false, failure: { status: 'LAUNCH_FAILED', message } };
    }
    if (loadError !== undefined && !this.channel && !this.endedBecause) {
      const message = `${name} could not start: ${loadError}`;
      return { clean: false, failure: { status: 'LAUNCH_FAILED', message }, stack: output.crashOutput.stack };
    }
    const how = exit.signal ? `was killed by ${exit.signal}` : `exited with code ${exit.code}`;
    const { status, message } = this.endedBecause ?? {
      status: 'MODULE_EXITED',
      message: this.channel ? `${how}.` : `${how} before it said hello.`,
    };
    const { cause, tail } = output.crashOutput;
    const byItself = exit.signal ? exit.signal === 'SIGABRT' : exit.code !== 0;
    const remedy = !this.channel && !this.endedBecause && remedyFor(exit.code, cause);
    const headline = [name, message, byItself && cause, remedy].filter(Boolean).join(' ');
    return {
      clean: !this.endedBecause && exit.code === 0 && this.channel !== undefined,
      failure: { status, message: tail ? `${headline}\nIts last lines on stderr:\n${tail}` : headline },
      stack: byItself ? output.crashOutput.stack : undefined,
    };
  }
}

/** Advice for common beginners' mistakes that make a module exit before it connects. */
function remedyFor(code: number | null, cause = ''): string | undefined {
  if (code === 0) return 'A module has to connect to the bus: call startModule, or run() in Python.';
  return /No "exports" main defined in .*storyscope.package\.json/.test(cause)
    ? 'The SDK is imported from "storyscope/sdk".'
    : undefined;
}
