import { append } from '../../common/collections.js';
import { isCodeName } from '../../common/source-names.js';
import type { Framework } from '../../framework/framework.js';
import type { Story } from '../../framework/running/story.js';
import { isLive, type Lane } from '../../framework/state/fold.js';
import { packageRoot } from '../../manifest/naming.js';
import type { Life } from '../../protocol/schemas/stories.js';
import { isWithin, modifiedAt } from '../../workspace/fs/paths.js';
import { binaryPath } from '../../workspace/scan/executable.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { ModuleLogs } from '../timeline/module-logs.js';
import { LoadedFiles } from './loaded-files.js';
import type { ModuleModes } from './module-modes.js';
import type { Runners } from './runners.js';

/** A build or a checkout writes many files; one restart follows the last of them. */
const QUIET_MS = 100;

interface LaneInStory {
  story: Story;
  lane: Lane;
}

/** Restarts instances when their code, stub or attached process has changed. See `Story.restart`. */
export class Relauncher {
  readonly loaded: LoadedFiles;
  /** For each process, the files that changed while it ran. A process that started later has the new code. */
  private missed = new Map<Life, string[][]>();
  /** Processes whose source has changed since they began. */
  private readonly outdated = new WeakSet<Life>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly framework: Framework,
    private readonly workspace: Workspace,
    private readonly modes: ModuleModes,
    private readonly runners: Runners,
    private readonly logs: ModuleLogs,
    private readonly warn: (error: unknown) => void,
  ) {
    this.loaded = new LoadedFiles(framework, workspace, runners.processes);
  }

  /** Gives a newly attached process the instance that it had before, or else the one that was used last. */
  attach(urls: string[]): void {
    const isCandidate = ({ story, lane }: LaneInStory): boolean =>
      urls.includes(lane.life.url) &&
      this.runners.runnerFor(story.place, lane.life.url) === 'attached' &&
      (isLive(lane) ||
        (lane.life.runner === 'attached' &&
          ['exited', 'failed', 'host-closed'].includes(lane.life.end ?? '')));
    const rank = ({ story, lane }: LaneInStory): number =>
      isLive(lane) && lane.life.runner === 'attached'
        ? Number.MAX_SAFE_INTEGER
        : (story.log.journal.event(lane.isAgent ? lane.life.from : lane.latestIntent)?.time ?? 0);
    const [best] = this.allLanes()
      .filter(isCandidate)
      .sort((a, b) => rank(b) - rank(a));
    if (best) this.restart(best, 'attached');
  }

  /** After a stub, a debug launch or reloading was switched: restarts each live instance that it concerns. */
  reconcile(): void {
    for (const story of this.framework.openStories) story.followConversions();
    for (const target of this.allLanes().filter(({ lane }) => isLive(lane))) {
      const { url, runner } = target.lane.life;
      // A module whose manifest is broken or has moved has no settings, which is not the same as no stub.
      if (!this.workspace.index.get(url)) continue;
      const wanted = this.runners.runnerFor(target.story.place, url) ?? null;
      // An attached or debugged process is replaced only by a stub. A process of ours is replaced only when another
      // attaches.
      const keeps =
        runner === 'attached' || runner === 'debug'
          ? wanted !== 'stub'
          : runner === null && wanted === 'attached';
      if (runner === 'stub' && wanted !== 'stub') this.endStub(target);
      else if (wanted !== runner && !keeps) this.restart(target, 'restarted');
      else if (this.outdated.has(target.lane.life) && this.modes.is('reload', url, target.story.place))
        this.restart(target, 'reloaded');
    }
  }

  filesChanged(paths: string[]): void {
    for (const { lane } of this.allLanes()) append(this.missed, lane.life, paths);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.reload(), QUIET_MS);
  }

  close(): void {
    clearTimeout(this.timer);
  }

  /** Real code may have real effects, so it runs the intent that the stub answered only when a person asks. */
  private endStub({ story, lane }: LaneInStory): void {
    const isHolding = story.occupant(lane.path)?.holding;
    void (isHolding
      ? story.restart(lane.path, 'restarted', { withIntent: false })
      : story.stopModule(lane.path, true));
    this.logs.write(
      { story: story.id, path: lane.path },
      'host',
      lane.isAgent
        ? 'Its stub was removed. Its real code starts at the next ask.'
        : 'Its stub was removed. Restart the instance to run its real code with the intent that the stub answered.',
    );
  }

  private reload(): void {
    const { missed } = this;
    this.missed = new Map();
    for (const target of this.allLanes()) {
      const { url, runner, end } = target.lane.life;
      // A crashed instance restarts too, since the save may be the fix.
      const ours = (runner === null || runner === 'debug') && (end === null || end === 'failed');
      const paths = missed.get(target.lane.life)?.flat();
      if (!ours || !paths) continue;
      const changed = paths.find((path) => this.isSourceOf(url, path)) ?? this.loaded.among(url, paths);
      if (changed === undefined) continue;
      if (this.modes.is('reload', url, target.story.place)) this.restart(target, 'reloaded');
      else if (end === null) this.warnOfOldCode(target, changed);
    }
  }

  private warnOfOldCode({ story, lane }: LaneInStory, changed: string): void {
    // The watcher's event can arrive after a launch that has read the new file already.
    const launched = story.log.journal.event(lane.life.from)?.time ?? 0;
    if (modifiedAt(changed) <= launched) return;
    this.outdated.add(lane.life);
    this.logs.write(
      { story: story.id, path: lane.path },
      'host',
      `${this.workspace.catalog.relative(changed)} has changed, and this process has the old code. Restart the instance, or choose "Reload on save" in the module's menu.`,
    );
  }

  private isSourceOf(url: string, path: string): boolean {
    const { catalog, root: workspace } = this.workspace;
    const manifest = catalog.manifestOf(url);
    if (manifest === undefined) return false;
    const root = packageRoot(manifest);
    const watched = catalog
      .settingsOf(url)
      .watch?.some((extra) => isWithin(binaryPath(workspace, extra).replace(/\/$/, ''), path));
    return (
      watched === true ||
      (isWithin(root, path) && (isCodeName(path) || /\.wasm$/i.test(path))) ||
      path === binaryPath(root, catalog.index.get(url)?.binary ?? '.')
    );
  }

  private allLanes(): LaneInStory[] {
    return this.framework.openStories.flatMap((story) => story.ownLanes.map((lane) => ({ story, lane })));
  }

  private restart({ story, lane }: LaneInStory, why: 'attached' | 'reloaded' | 'restarted'): void {
    try {
      // A process that was started with no intent has had only a stub answer that, and nobody has asked for more.
      const hasHadIntent =
        lane.latestIntent >= lane.life.from || story.log.journal.brief(lane.life.from)?.kind !== 'instance';
      void story.restart(lane.path, why, { withIntent: hasHadIntent });
    } catch (error) {
      this.warn(error);
    }
  }
}
