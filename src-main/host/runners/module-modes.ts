import { sameJson } from '../../common/json/same-json.js';
import type { Place, ProfileKey } from '../../framework/host-interfaces.js';
import { convertedPath } from '../../manifest/convert.js';
import type { Stub } from '../../protocol/schemas/debugging.js';
import type { Workspace } from '../../workspace/workspace.js';

/** The stories of the console's profile have stubs of their own. Those of another profile share theirs, with its agents. */
const keyOf = ({ story, profile }: Place): string =>
  profile.kind === 'console' ? story : keyOfProfile(profile);

/** No story's name has a line feed. */
const keyOfProfile = ({ id }: ProfileKey): string => `\n${id}`;

interface Modes {
  reload?: boolean;
  debug?: boolean;
  stub?: Stub | null;
}

interface Switched extends Modes {
  /** The stub that the settings had when it was removed. Another that is saved there applies again. */
  removed?: Stub;
}

/** How each module is to be run: what the user has switched on since the host began, over `storyscope.json`. */
export class ModuleModes {
  private readonly switched = new Map<string, Switched>();
  /** By the key of a place. */
  private readonly storyStubs = new Map<string, Map<string, Stub>>();
  private readonly unattended = new Set<string>();
  /** The manifest of each module that has had something switched. */
  private readonly manifests = new Map<string, string>();
  private unrunnable: boolean | undefined;

  constructor(private readonly workspace: Workspace) {
    workspace.changed.subscribe(() => this.followConversions());
  }

  get stubUnrunnable(): boolean {
    return this.unrunnable ?? this.workspace.settings.stubUnrunnable;
  }

  set stubUnrunnable(enabled: boolean) {
    this.unrunnable = enabled;
  }

  is(mode: 'reload' | 'debug', url: string, place?: Place): boolean {
    if (place && (place.profile.kind === 'scratch' || this.unattended.has(keyOf(place)))) return false;
    return this.switched.get(url)?.[mode] ?? this.workspace.catalog.settingsOf(url)[mode] ?? false;
  }

  /** The stub that was asked for, in this story or in all. */
  stubOf(url: string, place?: Place): Stub | null {
    const { stub: switched, removed } = this.switched.get(url) ?? {};
    const saved = this.workspace.catalog.settingsOf(url).stub;
    const own = place && this.storyStubs.get(keyOf(place))?.get(url);
    return own ?? switched ?? (switched === null && sameJson(saved, removed) ? null : saved) ?? null;
  }

  switch(url: string, { reload, debug, stub }: Modes): void {
    this.remember(url);
    const known = this.switched.get(url);
    this.switched.set(url, {
      reload: reload ?? known?.reload,
      debug: debug ?? known?.debug,
      stub: stub === undefined ? known?.stub : stub,
      removed: stub === null ? this.workspace.catalog.settingsOf(url).stub : known?.removed,
    });
  }

  stubIn(place: Place, url: string, stub: Stub | null): void {
    this.remember(url);
    const stubs = this.storyStubs.get(keyOf(place)) ?? new Map<string, Stub>();
    if (stub) stubs.set(url, stub);
    else stubs.delete(url);
    this.storyStubs.set(keyOf(place), stubs);
  }

  copyStubs(from: Place, to: Place): void {
    this.storyStubs.set(keyOf(to), new Map(this.storyStubs.get(keyOf(from))));
  }

  /** A setting that is meant for a person must not pause or restart a module in the middle of a test. */
  async whileUnattended<T>(place: Place, work: () => Promise<T>): Promise<T> {
    this.unattended.add(keyOf(place));
    try {
      return await work();
    } finally {
      this.unattended.delete(keyOf(place));
    }
  }

  forgetStory(story: string): void {
    this.storyStubs.delete(story);
  }

  forgetProfile(profile: ProfileKey): void {
    this.storyStubs.delete(keyOfProfile(profile));
  }

  /** Those that were switched on for all stories, and those of these stories. */
  forgetStubs(stories: string[]): void {
    for (const modes of this.switched.values()) modes.stub = undefined;
    for (const story of stories) this.forgetStory(story);
  }

  private remember(url: string): void {
    const manifest = this.workspace.catalog.manifestOf(url);
    if (manifest !== undefined) this.manifests.set(url, manifest);
  }

  /** Converting a manifest changes its module's URL, whether the window or the command line did it. */
  private followConversions(): void {
    const { catalog, index } = this.workspace;
    for (const [url, manifest] of [...this.manifests].filter(([known]) => !index.get(known))) {
      const target = convertedPath(manifest);
      const successor = index.modules.find((module) => catalog.manifestOf(module.url) === target)?.url;
      if (successor === undefined) continue;
      this.manifests.set(successor, target).delete(url);
      for (const byUrl of [this.switched, ...this.storyStubs.values()] as Map<string, object>[]) {
        const modes = byUrl.get(url);
        if (modes && !byUrl.has(successor)) byUrl.set(successor, modes);
      }
    }
  }
}
