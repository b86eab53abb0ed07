import { Emitter } from '../common/emitter.js';
import { firstFreeName } from '../common/text/names.js';
import { didYouMean } from '../common/text/nearest.js';
import { quote, truncate } from '../common/text/words.js';
import { busUnavailable, invalidStory } from '../protocol/errors.js';
import type { StoryEvent } from '../protocol/schemas/events.js';
import type { Module } from '../protocol/schemas/modules.js';
import type { Forecast } from '../protocol/schemas/stories.js';
import type { Clock, Journal, Journals, Launcher, WorkspaceView } from './host-interfaces.js';
import { ModuleIndex } from './resolving/module-index.js';
import { Breakpoints } from './running/breakpoints.js';
import { plan } from './running/plan.js';
import { scratchLauncher } from './running/scratch-launcher.js';
import { Story, type AddRequest, type StoryContext } from './running/story.js';
import { StoryLog } from './state/story-log.js';

export interface FrameworkOptions {
  clock: Clock;
  journals: Journals;
  launcher: Launcher;
  workspace: WorkspaceView;
}

/** All the stories of a workspace. */
export class Framework {
  /** Emitted for each event of a story. Without `event`, the story was created or deleted. */
  readonly changed = new Emitter<{ story: string; event?: StoryEvent }>();
  readonly breakpoints = new Breakpoints();
  private readonly byId = new Map<string, Story>();
  private readonly deletions = new Map<string, Promise<void>>();
  private readonly scratch = new WeakSet<Story>();
  private closing = false;

  constructor(private readonly options: FrameworkOptions) {
    for (const [id, journal] of options.journals.existing()) {
      const story = this.load(id, journal);
      if (!story.readOnly) story.recover();
    }
  }

  get stories(): Story[] {
    return [...this.byId.values()].filter((story) => !this.scratch.has(story));
  }

  /** The stories in which modules may still be launched. */
  get openStories(): Story[] {
    return this.closing
      ? []
      : this.stories.filter(({ id, readOnly }) => !readOnly && !this.deletions.has(id));
  }

  find(id: string): Story | undefined {
    return this.byId.get(id);
  }

  get(id: string): Story {
    const story = this.byId.get(id);
    if (story) return story;
    throw invalidStory(`There is no story ${quote(id)}.${didYouMean(id, this.byId.keys())}`);
  }

  /** Like `get`, but throws if no module may be launched in the story. */
  active(id: string): Story {
    this.requireOpen(id);
    return this.get(id);
  }

  /** Like `active`, but a story is created on first use. */
  open(id: string): Story {
    this.requireOpen(id);
    const known = this.byId.get(id);
    if (known) return known;
    const story = this.load(id, this.options.journals.create(id));
    this.changed.emit({ story: id });
    return story;
  }

  /** Runs `work` in a temporary, unlisted story, which has the stubs of the story `like` and no breakpoints. */
  async inScratchStory<T>(like: string, work: (story: Story) => Promise<T>): Promise<T> {
    const id = this.freeName(`${truncate(like, 200)} (fresh)`);
    this.requireOpen(id);
    const story = this.load(id, this.options.journals.create(id), {
      launcher: scratchLauncher(this.options.launcher, like),
      breakpoints: new Breakpoints(),
    });
    this.scratch.add(story);
    try {
      return await work(story);
    } finally {
      await this.delete(id);
    }
  }

  /** `name`, with a number after it if a story has that already. */
  freeName(name: string): string {
    return firstFreeName(
      (suffix) => name + suffix,
      ' ',
      (id) => this.byId.has(id),
    );
  }

  /** Creates a read-only story, to store the events of a trace in. It is not listed until `finishTrace`. */
  beginTrace(id: string, modules: Module[]): Story {
    const story = this.load(id, this.options.journals.create(id, modules));
    this.scratch.add(story);
    return story;
  }

  finishTrace(story: Story): void {
    story.log.snapshot();
    story.log.journal.finishTrace();
    this.scratch.delete(story);
    this.changed.emit({ story: story.id });
  }

  forecast(id: string, { from, name, intent }: AddRequest): Forecast {
    const { launcher, workspace } = this.options;
    const path = [...from, name];
    const story = this.byId.get(id);
    story?.log.requireWritable();
    const decided =
      story?.plan(path, intent) ??
      plan(path, intent, { occupant: undefined, liveInstances: this.liveInstances() }, workspace);
    const occupant = story?.occupant(path);
    const common = { path, current: occupant?.placement.url ?? null, resolution: decided.resolution ?? null };
    if (decided.outcome === null) {
      const { error } = decided;
      return { ...common, outcome: null, url: null, error, cannotRun: null, runner: null, held: false };
    }
    const { outcome, url } = decided;
    const reused = outcome === 'reused' ? occupant : undefined;
    return {
      ...common,
      outcome,
      url,
      error: null,
      cannotRun: reused ? null : launcher.obstacle(id, url),
      runner: (reused ? reused.placement.runner : launcher.runnerFor(id, url)) ?? null,
      held: this.breakpoints.holds(path, intent) || (reused?.holding ?? false),
    };
  }

  delete(id: string): Promise<void> {
    const story = this.get(id);
    const deletion =
      this.deletions.get(id) ??
      story.stop('story-stopped').then(() => {
        this.byId.delete(id);
        this.deletions.delete(id);
        story.log.journal.delete();
        this.changed.emit({ story: id });
      });
    this.deletions.set(id, deletion);
    return deletion;
  }

  async close(): Promise<void> {
    this.closing = true;
    await Promise.all([
      ...this.deletions.values(),
      ...[...this.byId.values()].map((story) => story.stop('host-closed')),
    ]);
    for (const story of this.stories) story.log.snapshot();
  }

  private requireOpen(id: string): void {
    this.byId.get(id)?.log.requireWritable();
    if (this.closing) throw busUnavailable('Storyscope is closing.');
    if (this.deletions.has(id)) throw invalidStory(`The story ${quote(id)} is being deleted.`);
  }

  private liveInstances(): number {
    return [...this.byId.values()].reduce((count, story) => count + story.liveInstances.length, 0);
  }

  private load(id: string, journal: Journal, own: Partial<StoryContext> = {}): Story {
    const { clock, launcher, workspace: current } = this.options;
    const workspace = journal.trace
      ? { index: new ModuleIndex(journal.trace), settings: current.settings }
      : current;
    const log = new StoryLog(journal, clock, (event) => {
      story.watches.after(event);
      this.changed.emit({ story: id, event });
    });
    const story: Story = new Story(id, log, {
      workspace,
      launcher,
      breakpoints: this.breakpoints,
      liveInstances: () => this.liveInstances(),
      ...own,
    });
    this.byId.set(id, story);
    return story;
  }
}
