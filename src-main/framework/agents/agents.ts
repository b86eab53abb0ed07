import { agentLane, agentNameOf } from '../../common/agent-lanes.js';
import { quote } from '../../common/text/words.js';
import { invalidMod, StoryscopeError } from '../../protocol/errors.js';
import type { EventOf, StartReason, StoryEvent } from '../../protocol/schemas/events.js';
import type { InstancePath } from '../../protocol/values.js';
import type { LinkPatch, WorkspaceView } from '../host-interfaces.js';
import { laneOf } from '../paths.js';
import type { Instance } from '../running/instance.js';
import type { StopReason, Story, StoryAgents } from '../running/story.js';
import type { Lane } from '../state/fold.js';
import { Guests } from './guests.js';
import { OpenAsks } from './open-asks.js';

/** An agent that crashes this often in this time is not started again until it is next asked or watched. */
const MOST_RESTARTS = { count: 3, withinMs: 10_000 };

/** The agents of one profile. They are instances in a story of their own, which is made when one is first needed. */
export class Agents implements StoryAgents {
  /** The profile's stories, apart from the agents' own. */
  readonly stories = new Set<Story>();
  readonly open = new OpenAsks();
  private known: Guests | undefined;
  private readonly restarts = new Map<string, number[]>();
  private hasStartedEager = false;
  private isClosed = false;

  constructor(
    readonly workspace: WorkspaceView,
    private readonly createHome: () => Story,
  ) {}

  /** The agents' own story, if there is one yet. */
  get home(): Story | undefined {
    return this.known?.home;
  }

  get guests(): Guests {
    if (this.isClosed && !this.known)
      throw invalidMod('The agents of this story have been stopped for good.');
    return this.known ?? this.adopt(this.createHome());
  }

  adopt(home: Story): Guests {
    if (this.known) return this.known;
    const guests = new Guests(home, this.stories);
    home.log.stamp = (draft, seq) => guests.origins.stamp(draft, seq);
    this.known = guests;
    return guests;
  }

  /** The agent that a name means. */
  urlOf(name: string): string {
    const { url, agent } = this.workspace.index.require(name);
    if (agent) return url;
    throw new StoryscopeError(
      'UNKNOWN_HANDLER',
      `${quote(name)} is not among the "agents" of storyscope.json.`,
    );
  }

  /** The agent whose lane a path names, in a story other than the agents' own. */
  urlAt(story: Story, path: InstancePath): string | undefined {
    const name = path.length === 1 ? agentNameOf(path[0] ?? '') : undefined;
    if (name === undefined || story.hostsAgents || story.readOnly) return undefined;
    const lane = story.log.state.lanes.get(laneOf(path));
    if (lane) return lane.isAgent ? lane.life.url : undefined;
    const module = this.workspace.index.named(name);
    return module?.agent && module.url;
  }

  /** An agent keeps its lane's name, and so its links, even if its shortest name changes. */
  pathOf(url: string): InstancePath {
    const known = [...(this.home?.log.state.lanes.values() ?? [])].find(({ life }) => life.url === url);
    return known?.path ?? [agentLane(this.workspace.index.nameOf(url))];
  }

  /** The agent's lane in the agents' own story. */
  laneOf(url: string): Lane {
    const { home } = this.guests;
    const path = this.pathOf(url);
    if (home.log.state.lanes.get(laneOf(path))?.life.url !== url)
      home.log.append({ kind: 'agent', path, url });
    return home.lane(path);
  }

  /** Makes the story a guest of the agent, and returns the path of the agent's lane. */
  join(story: Story, url: string): InstancePath {
    const lane = this.laneOf(url);
    const taken = story.log.state.lanes.get(laneOf(lane.path));
    if (taken && !taken.isAgent && !taken.removed)
      throw invalidMod(
        `An instance of this story has the agent's name, ${quote(laneOf(lane.path))}. Remove it.`,
      );
    this.guests.join(story, lane);
    return lane.path;
  }

  /** The agent's instance, which is started if it is not running. */
  start(url: string, why: StartReason): Instance {
    if (this.isClosed) throw invalidMod('The agents of this story have been stopped for good.');
    const { home } = this.guests;
    const lane = this.laneOf(url);
    return home.occupant(lane.path) ?? home.startAgent(lane, why);
  }

  /** The story that is to have a line of an agent's log too. There is none if the line may be about another story. */
  listenerOf(source: string, lane: string): Story | undefined {
    if (source !== this.home?.id) return undefined;
    const [only] = this.stories.size === 1 ? this.stories : [];
    const story = only ?? this.open.onlyAskerOf(lane);
    return story && this.known?.has(story) && story.log.state.lanes.has(lane) ? story : undefined;
  }

  beginWork(story: Story): void {
    if (this.hasStartedEager || story.hostsAgents) return;
    this.hasStartedEager = true;
    for (const { url } of this.workspace.index.modules.filter(({ agent }) => agent === 'eager')) {
      this.join(story, url);
      this.start(url, 'eager');
    }
  }

  rejoin(story: Story): void {
    for (const { isAgent, life } of story.hostsAgents ? [] : [...story.log.state.lanes.values()])
      if (isAgent && this.workspace.index.get(life.url)?.agent) this.join(story, life.url);
  }

  leave(story: Story, reason: StopReason): void {
    this.known?.leave(story, reason);
    this.open.fail(story, 'The story was stopped before the agent answered.');
  }

  /** Is told of each event of the profile's stories. */
  after(story: Story, event: StoryEvent, patch: LinkPatch | undefined): void {
    this.known?.after(story, event, patch);
    if (story.hostsAgents && event.kind === 'instance' && event.reason === 'failed')
      this.restartLater(story, event);
  }

  /** They start again when they are next needed. */
  async stop(reason: StopReason): Promise<void> {
    this.hasStartedEager = false;
    await this.home?.stop(reason);
  }

  close(reason: StopReason): Promise<void> {
    this.isClosed = true;
    return this.stop(reason);
  }

  /** After the agents' story has been deleted. */
  forgetHome(): void {
    this.known = undefined;
    this.hasStartedEager = false;
  }

  /** An agent that could not start would only fail again. */
  private restartLater(home: Story, { path, url, error, time, seq }: EventOf<'instance'>): void {
    const recent = (this.restarts.get(url) ?? []).filter((then) => then > time - MOST_RESTARTS.withinMs);
    if (error?.status !== 'MODULE_EXITED' || recent.length >= MOST_RESTARTS.count) return;
    this.restarts.set(url, [...recent, time]);
    // Its open asks are failed first, so that the new process gets none of them.
    const restart = (): void => {
      const isStillDown = this.home === home && home.lane(path).life.to === seq;
      if (isStillDown && this.workspace.index.get(url)?.agent) this.start(url, 'crashed');
    };
    Promise.resolve()
      .then(restart)
      // At the limit of processes, or while the profile closes, it stays down.
      .catch(() => undefined);
  }
}
