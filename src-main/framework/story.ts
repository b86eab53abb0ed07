import { didYouMean } from '../common/nearest.js';
import { quote } from '../common/words.js';
import { StoryscopeError } from '../protocol/errors.js';
import type { EndReason, StoryEvent } from '../protocol/events.js';
import type { AddResult, InstancePath, Intent } from '../protocol/values.js';
import { Instance } from './instance.js';
import { laneOf } from './paths.js';
import { forTheRecord, plan, type Plan } from './plan.js';
import type { Launcher, Surroundings } from './ports.js';
import { isLive, type Lane } from './state.js';
import type { StoryLog } from './story-log.js';

export interface StoryContext {
  surroundings: Surroundings;
  launcher: Launcher;
  /** Across all stories. */
  liveInstances(): number;
}

export interface AddRequest {
  from: InstancePath;
  name: string;
  intent: Intent;
  cause?: number;
}

/** A story at work: it launches, reuses, replaces and stops instances, and logs all that it does. */
export class Story {
  /** The newest instance at each lane, until its process has gone. */
  private readonly instances = new Map<string, Instance>();

  constructor(
    readonly id: string,
    readonly log: StoryLog,
    private readonly context: StoryContext,
  ) {}

  get liveInstances(): Instance[] {
    return [...this.instances.values()].filter((instance) => instance.live);
  }

  /** The instance at a path, if it is starting or running. */
  occupant(path: InstancePath): Instance | undefined {
    const instance = this.instances.get(laneOf(path));
    return instance?.live ? instance : undefined;
  }

  /** The lane of an instance that is in the story, live or not. */
  lane(path: InstancePath): Lane {
    const key = laneOf(path);
    const lane = this.log.state.lanes.get(key);
    if (lane && !lane.removed) return lane;
    const hint = lane ? ' It was removed.' : didYouMean(key, this.log.state.lanes.keys());
    throw new StoryscopeError(
      'INVALID_MOD',
      `The story ${quote(this.id)} has no instance ${quote(key)}.${hint}`,
    );
  }

  plan(path: InstancePath, intent: Intent): Plan {
    const instance = this.occupant(path);
    const occupant = instance && { url: instance.placement.url, backlog: instance.backlog };
    return plan(
      path,
      intent,
      { occupant, liveInstances: occupant ? 0 : this.context.liveInstances() },
      this.context.surroundings,
    );
  }

  async add({ from, name, intent, cause }: AddRequest): Promise<AddResult> {
    const path = [...from, name];
    const decided = this.plan(path, intent);
    const resolution = forTheRecord(decided.resolution);
    if (decided.outcome === null) {
      const { error } = decided;
      this.log.append({ kind: 'rejected', path, from, intent, error, resolution, cause });
      const { rejected = [], nearestActions = [] } = resolution ?? {};
      throw new StoryscopeError(error.status, error.message, { rejected, nearestActions });
    }

    const { outcome, url } = decided;
    const occupant = this.occupant(path);
    if (outcome === 'replaced') void occupant?.stop('replaced');
    const lane = this.log.state.lanes.get(laneOf(path));
    const nth = outcome === 'reused' && lane ? lane.life.intents + 1 : 1;
    const event = this.log.append({
      kind: 'intent',
      path,
      from,
      url,
      outcome,
      nth,
      intent,
      previous: lane?.latestIntent,
      resolution,
      cause,
    });
    const instance = outcome === 'reused' && occupant ? occupant : this.launch(path, url, event);
    return { outcome, url, path, result: await instance.deliver(event, 'handleIntent', { intent }) };
  }

  async stopModule(path: InstancePath): Promise<void> {
    await this.instances.get(laneOf(this.lane(path).path))?.stop('stopped');
  }

  async removeModule(path: InstancePath, from: InstancePath): Promise<void> {
    const gone = this.instances.get(laneOf(this.lane(path).path))?.stop('removed');
    this.log.append({ kind: 'removed', path, from });
    await gone;
  }

  async stop(reason: Extract<EndReason, 'story-stopped' | 'host-closed'>): Promise<void> {
    if (reason === 'story-stopped' && this.liveInstances.length > 0)
      this.log.append({ kind: 'story', state: 'stopped' });
    await Promise.all([...this.instances.values()].map((instance) => instance.stop(reason)));
  }

  /** Settles once each relaunched module has connected or failed; their handlers may take longer. */
  async resume(): Promise<void> {
    const dormant = [...this.log.state.lanes.values()].filter((lane) => !lane.removed && !isLive(lane));
    if (dormant.length === 0) return;
    this.requireRoomFor(dormant.length);
    this.log.append({ kind: 'story', state: 'resumed' });
    await Promise.all(dormant.map((lane) => this.relaunch(lane).ready));
  }

  /** Closes what a host left open when it died: opening a workspace runs nothing. */
  recover(): void {
    for (const { path, life } of [...this.log.state.lanes.values()].filter(isLive)) {
      this.log.append({ kind: 'instance', path, url: life.url, state: 'stopped', reason: 'host-closed' });
    }
    for (const [settles, path] of [...this.log.state.unsettled]) {
      const error = {
        status: 'MODULE_EXITED',
        message: 'Storyscope ended before this was answered.',
      } as const;
      this.log.append({ kind: 'result', path, settles, error });
    }
  }

  latestIntent(lane: Lane): Intent {
    const event = this.log.journal.event(lane.latestIntent);
    if (event && 'intent' in event && event.intent) return event.intent;
    throw new StoryscopeError(
      'STORAGE_FAILED',
      `Event ${lane.latestIntent} of the story ${quote(this.id)} is missing from the database.`,
    );
  }

  private requireRoomFor(count: number): void {
    const { processes } = this.context.surroundings.settings.limits;
    if (this.context.liveInstances() + count <= processes) return;
    throw new StoryscopeError(
      'LIMIT_EXCEEDED',
      `Starting ${count} more would pass the limit of ${processes} live processes (limits.processes in storyscope.json).`,
    );
  }

  private relaunch(lane: Lane): Instance {
    const { path, life } = lane;
    const intent = this.latestIntent(lane);
    const event = this.log.append({
      kind: 'redelivery',
      path,
      url: life.url,
      intent,
      cause: lane.latestIntent,
    });
    const instance = this.launch(path, life.url, event);
    // Nobody waits for this answer; the timeline shows it.
    instance.deliver(event, 'handleIntent', { intent }).catch(() => undefined);
    return instance;
  }

  private launch(path: InstancePath, url: string, { seq }: StoryEvent): Instance {
    const key = laneOf(path);
    const predecessor = this.instances.get(key)?.gone;
    const instance = new Instance({ story: this.id, path, url, life: seq }, this.log);
    this.instances.set(key, instance);
    void instance.gone.then(() => this.instances.get(key) === instance && this.instances.delete(key));
    void instance.start(this.context.launcher, predecessor);
    return instance;
  }
}
