import { getOrCreate } from '../common/collections.js';
import { Emitter } from '../common/emitter.js';
import { firstFreeName } from '../common/text/names.js';
import { didYouMean } from '../common/text/nearest.js';
import { quote, truncate } from '../common/text/words.js';
import { busUnavailable, invalidStory } from '../protocol/errors.js';
import type { StoryEvent } from '../protocol/schemas/events.js';
import type { Module } from '../protocol/schemas/modules.js';
import { Profile } from './agents/profile.js';
import {
  CONSOLE_PROFILE,
  type Clock,
  type Journal,
  type Journals,
  type Launcher,
  type ProfileKey,
  type WorkspaceView,
} from './host-interfaces.js';
import { ModuleIndex } from './resolving/module-index.js';
import { Breakpoints } from './running/breakpoints.js';
import { Story } from './running/story.js';
import { StoryLog } from './state/story-log.js';

export interface FrameworkOptions {
  clock: Clock;
  journals: Journals;
  launcher: Launcher;
  workspace: WorkspaceView;
}

/** All the stories and profiles of a workspace. */
export class Framework {
  /** Emitted for each event of a story. Without `event`, the story was created or deleted. */
  readonly changed = new Emitter<{ story: string; event?: StoryEvent }>();
  /** Emitted once the last story of a profile has been deleted. */
  readonly profileDeleted = new Emitter<ProfileKey>();
  readonly breakpoints = new Breakpoints();
  readonly consoleProfile: Profile;
  private readonly profiles = new Map<number, Profile>();
  private readonly byId = new Map<string, Story>();
  private readonly deletions = new Map<string, Promise<void>>();
  private readonly unfinishedTraces = new WeakSet<Story>();
  private closing = false;

  constructor(readonly options: FrameworkOptions) {
    this.consoleProfile = this.profileWith(CONSOLE_PROFILE);
    for (const [id, journal] of options.journals.existing()) {
      const story = this.load(id, journal);
      if (!story.readOnly) story.recover();
    }
    // A host may have been killed between deleting a profile's last story and its agents.
    for (const profile of this.profiles.values()) void this.deleteIfUnused(profile);
  }

  /** The stories that people see. The agents' own are not among them. */
  get stories(): Story[] {
    return this.lastingStories.filter(({ hostsAgents }) => !hostsAgents);
  }

  get lastingStories(): Story[] {
    return [...this.byId.values()].filter(
      (story) => story.context.profile.kind !== 'scratch' && !this.unfinishedTraces.has(story),
    );
  }

  get profileIds(): number[] {
    return [...this.profiles.keys()];
  }

  /** The stories in which modules may still be launched. */
  get openStories(): Story[] {
    return this.closing
      ? []
      : this.lastingStories.filter(({ id, readOnly }) => !readOnly && !this.deletions.has(id));
  }

  find(id: string): Story | undefined {
    return this.byId.get(id);
  }

  get(id: string): Story {
    const story = this.byId.get(id);
    if (story) return story;
    throw invalidStory(`There is no story ${quote(id)}.${didYouMean(id, this.byId.keys())}`);
  }

  /** A story that does not exist yet will be in the console's profile. */
  profileOf(story: Story | undefined): Profile {
    return (story && this.profiles.get(story.context.profile.id)) ?? this.consoleProfile;
  }

  /** A story and, if it uses any agent, the story in which the agents run. */
  withAgents(story: Story): Story[] {
    const { agents } = this.profileOf(story);
    return agents.home && agents.guests.has(story) ? [story, agents.home] : [story];
  }

  /** Like `get`, but throws if no module may be launched in the story. */
  active(id: string): Story {
    this.requireOpen(id);
    return this.get(id);
  }

  /** Like `active`, but a story is created on first use, in the given profile. */
  open(id: string, profile: Profile | 'fresh' = this.consoleProfile): Story {
    this.requireOpen(id);
    const known = this.byId.get(id);
    if (known) return known;
    const story = this.load(
      id,
      this.options.journals.create(id, profile === 'fresh' ? {} : { profile: profile.id }),
    );
    this.changed.emit({ story: id });
    return story;
  }

  /** Runs `work` in an unlisted story with a scratch profile and no breakpoints, and then deletes both. */
  async inScratchStory<T>(title: string, work: (story: Story) => Promise<T>): Promise<T> {
    const id = this.freeName(`${truncate(title, 200)} (fresh)`);
    this.requireOpen(id);
    const story = this.load(id, this.options.journals.create(id, {}), 'scratch');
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
    const story = this.load(
      id,
      this.options.journals.create(id, { trace: modules, profile: CONSOLE_PROFILE.id }),
    );
    this.unfinishedTraces.add(story);
    return story;
  }

  finishTrace(story: Story): void {
    story.log.snapshot();
    story.log.journal.finishTrace();
    this.unfinishedTraces.delete(story);
    this.changed.emit({ story: story.id });
  }

  delete(id: string): Promise<void> {
    const story = this.get(id);
    const profile = this.profileOf(story);
    const deletion =
      this.deletions.get(id) ??
      story.stop('story-stopped').then(async () => {
        profile.agents.leave(story, 'story-stopped');
        profile.stories.delete(story);
        if (story.hostsAgents) profile.agents.forgetHome();
        else await this.deleteIfUnused(profile);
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
    const stories = [...this.byId.values()].filter(({ hostsAgents }) => !hostsAgents);
    await Promise.all([...this.deletions.values(), ...stories.map((story) => story.stop('host-closed'))]);
    // The agents go last, since a module may ask one as it stops.
    await Promise.all([...this.profiles.values()].map(({ agents }) => agents.close('host-closed')));
    for (const story of this.lastingStories) story.log.snapshot();
  }

  liveInstances(): number {
    return [...this.byId.values()].reduce((count, story) => count + story.liveInstances.length, 0);
  }

  private requireOpen(id: string): void {
    this.byId.get(id)?.log.requireWritable();
    if (this.closing) throw busUnavailable('Storyscope is closing.');
    if (this.deletions.has(id)) throw invalidStory(`The story ${quote(id)} is being deleted.`);
  }

  private async deleteIfUnused(profile: Profile): Promise<void> {
    if (profile === this.consoleProfile || profile.stories.size > 0) return;
    await profile.agents.close('story-stopped');
    if (profile.agents.home) await this.delete(profile.agents.home.id);
    this.profiles.delete(profile.id);
    this.profileDeleted.emit(profile);
  }

  private profileWith({ id, kind }: ProfileKey): Profile {
    return getOrCreate(
      this.profiles,
      id,
      () => new Profile(id, kind, this.options.workspace, (profile) => this.createHome(profile)),
    );
  }

  private createHome({ id: profile }: Profile): Story {
    const id = this.freeName(profile === CONSOLE_PROFILE.id ? '(agents)' : `(agents of profile ${profile})`);
    const story = this.load(id, this.options.journals.create(id, { profile, hostsAgents: true }));
    this.changed.emit({ story: id });
    return story;
  }

  /** `kind` is that of the story's profile, if the story is its first. */
  private load(id: string, journal: Journal, kind: ProfileKey['kind'] = 'fresh'): Story {
    const { clock, launcher, workspace: current } = this.options;
    const workspace = journal.trace
      ? { index: new ModuleIndex(journal.trace), settings: current.settings }
      : current;
    const profile = this.profileWith({ id: journal.profile, kind });
    const { agents } = profile;
    const log = new StoryLog(journal, clock, (event, patch) => {
      story.watches.after(event);
      this.changed.emit({ story: id, event });
      agents.after(story, event, patch);
    });
    const story: Story = new Story(id, log, {
      profile: { id: profile.id, kind: profile.kind },
      agents,
      workspace,
      launcher,
      breakpoints: profile.kind === 'scratch' ? new Breakpoints() : this.breakpoints,
      liveInstances: () => this.liveInstances(),
    });
    this.byId.set(id, story);
    if (story.hostsAgents) agents.adopt(story);
    else profile.stories.add(story);
    return story;
  }
}
