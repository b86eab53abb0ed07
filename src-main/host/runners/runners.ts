import type {
  Launcher,
  Place,
  Placement,
  ProfileKey,
  Run,
  RunObserver,
} from '../../framework/host-interfaces.js';
import { readThrown } from '../../launcher/thrown.js';
import { messageOf } from '../../protocol/errors.js';
import type { Runner } from '../../protocol/schemas/debugging.js';
import type { Thrown } from '../../protocol/schemas/thrown.js';
import type { DataFolders } from '../profiles/data-folders.js';
import type { Attachments } from './attachments.js';
import type { ModuleModes } from './module-modes.js';
import type { ProcessLauncher } from './process-launcher.js';
import { failedRun, runStub } from './stub-run.js';

/** Chooses what answers for an instance: a stub, an attached process, or a process of our own. */
export class Runners implements Launcher {
  constructor(
    private readonly root: string,
    private readonly modes: ModuleModes,
    private readonly attachments: Attachments,
    readonly processes: ProcessLauncher,
    private readonly folders: DataFolders,
  ) {}

  runnerFor(place: Place, url: string): Runner | undefined {
    if (this.modes.stubOf(url, place)) return 'stub';
    if (place.profile.kind !== 'scratch' && this.attachments.idle(url)) return 'attached';
    if (this.modes.stubUnrunnable && this.processes.obstacle(url, false) !== null) return 'stub';
    return this.modes.is('debug', url, place) ? 'debug' : undefined;
  }

  obstacle(place: Place, url: string): string | null {
    const runner = this.runnerFor(place, url);
    return runner === 'stub' || runner === 'attached'
      ? null
      : this.processes.obstacle(url, runner === 'debug');
  }

  hasData(profile: ProfileKey): boolean {
    return this.folders.hasFiles(profile);
  }

  readThrown(stack: string, launched: number): Thrown {
    return readThrown(this.root, stack, launched);
  }

  prepare(placement: Placement, gone: Promise<void>): Promise<unknown> | undefined {
    const { runner } = placement;
    if (runner === 'stub' || runner === 'attached') return undefined;
    const choosing = this.processes.chooseNode(placement);
    return runner === 'debug'
      ? Promise.all([choosing, this.processes.ports.claim(placement, gone)])
      : choosing;
  }

  launch(placement: Placement, observer: RunObserver): Run {
    const { url, runner, profile } = placement;
    if (runner === 'stub') return runStub(() => this.modes.stubOf(url, placement), observer);
    if (runner !== 'attached') return this.processes.launch(placement, observer);
    const process = this.attachments.idle(url);
    if (!process?.channel)
      return failedRun('The attached process went away, or was taken by another instance.', observer);
    try {
      return process.assign(placement, observer, process.channel, this.folders.open(profile));
    } catch (error) {
      return failedRun(messageOf(error), observer);
    }
  }
}
