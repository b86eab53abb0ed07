import { didYouMean } from '../../common/text/nearest.js';
import { quote } from '../../common/text/words.js';
import { invalidMod, limitExceeded, StoryscopeError } from '../../protocol/errors.js';
import type { Runner } from '../../protocol/schemas/debugging.js';
import type { EndReason, RelaunchReason, StartReason, StoryEvent } from '../../protocol/schemas/events.js';
import type { Resolution } from '../../protocol/schemas/intent.js';
import type { AddResult, Entity, InstancePath, Intent, SurfaceRelation } from '../../protocol/values.js';
import type { Launcher, Place, ProfileKey, WorkspaceView } from '../host-interfaces.js';
import { laneOf } from '../paths.js';
import type { ModuleIndex } from '../resolving/module-index.js';
import { resolve } from '../resolving/resolver.js';
import { isLive, type Lane } from '../state/fold.js';
import { Moment } from '../state/moment.js';
import type { StoryLog } from '../state/story-log.js';
import type { Breakpoints } from './breakpoints.js';
import { HeldIntents } from './held-intents.js';
import { Instance, type EndDetails } from './instance.js';
import { errorFor } from './mismatches.js';
import { Overwrites } from './overwrites.js';
import { trimForStorage, plan, type AddPlan } from './plan.js';
import { deliverPrepared, type Preparation } from './prepared-delivery.js';
import { Repeats } from './repeats.js';
import { Watches } from './watches.js';

export type StopReason = Extract<EndReason, 'story-stopped' | 'host-closed'>;

/** What a story tells the agents of its profile. */
export interface StoryAgents {
  /** The story is about to run something. */
  beginWork(story: Story): void;
  /** The story is resumed, and its agents may have changed meanwhile. */
  rejoin(story: Story): void;
  leave(story: Story, reason: StopReason): void;
}

export interface StoryContext {
  profile: ProfileKey;
  agents: StoryAgents;
  workspace: WorkspaceView;
  launcher: Launcher;
  breakpoints: Breakpoints;
  /** Counts the live instances of all stories. */
  liveInstances(): number;
}

export interface AddRequest {
  from: InstancePath;
  name: string;
  intent: Intent;
  surface?: SurfaceRelation;
  /** A console sent the intent on behalf of the instance `from`. */
  byConsole?: true;
  cause?: number;
  /** An intent with a preparation does not stop at breakpoints. */
  prepare?: Preparation;
}

/** Instances that stop together share one timeline row, that of the first. */
function sharedRowDetails(position: number, count: number): EndDetails {
  return position > 0 ? { folded: true } : { others: count - 1 || undefined };
}

/** Launches, reuses, replaces and stops the instances of one story, and logs each action as an event. */
export class Story {
  readonly watches = new Watches();
  readonly held: HeldIntents = new HeldIntents(this);
  readonly overwrites = new Overwrites(
    (seq) => this.log.journal.brief(seq),
    (seq) => this.log.state.unsettled.has(seq),
  );
  /** The newest instance at each path, until its process has ended and it holds nothing. */
  private readonly instances = new Map<string, Instance>();

  constructor(
    readonly id: string,
    readonly log: StoryLog,
    readonly context: StoryContext,
  ) {}

  get readOnly(): boolean {
    return this.log.journal.trace !== undefined;
  }

  /** It is the story in which the agents of its profile run. */
  get hostsAgents(): boolean {
    return this.log.journal.hostsAgents === true;
  }

  get place(): Place {
    return { story: this.id, profile: this.context.profile };
  }

  /** The lanes of the instances that run in this story. An agent's lane elsewhere is only a copy. */
  get ownLanes(): Lane[] {
    const lanes = [...this.log.state.lanes.values()];
    return lanes.filter(({ removed, isAgent }) => !removed && (!isAgent || this.hostsAgents));
  }

  get index(): ModuleIndex {
    return this.context.workspace.index;
  }

  get now(): Moment {
    return this.at(undefined);
  }

  /** The story as it was after the event `seq`. Without `seq`, as it is now. */
  at(seq: number | undefined): Moment {
    const { log } = this;
    const state = seq === undefined ? log.state : log.stateAt(seq);
    return new Moment(state, (wanted) => log.journal.event(wanted));
  }

  readonly findEntity = (reference: string): Entity | undefined => this.now.findEntity(reference);

  get liveInstances(): Instance[] {
    return [...this.instances.values()].filter((instance) => instance.live);
  }

  /** The instance at a path, if it is starting or running. */
  occupant(path: InstancePath): Instance | undefined {
    const instance = this.instances.get(laneOf(path));
    return instance?.live ? instance : undefined;
  }

  /** The instance at a path that can have held intents. It may have failed, and wait to be started again. */
  holderAt(path: InstancePath): Instance | undefined {
    return this.occupant(path) ?? this.failedHolderAt(path);
  }

  /** The lane of an instance that is in the story, live or not. */
  lane(path: InstancePath): Lane {
    const key = laneOf(path);
    const lane = this.log.state.lanes.get(key);
    if (lane && !lane.removed) return lane;
    const hint = lane ? ' It was removed.' : didYouMean(key, this.log.state.lanes.keys());
    throw invalidMod(`The story ${quote(this.id)} has no instance ${quote(key)}.${hint}`);
  }

  resolve(intent: Intent): Resolution {
    const { index, settings } = this.context.workspace;
    return resolve(intent, index, settings, this.findEntity);
  }

  plan(path: InstancePath, intent: Intent): AddPlan {
    if (this.hostsAgents) {
      const message = 'An agent belongs to no story, so no module can be added beside it.';
      return { outcome: null, error: { status: 'INVALID_STORY_ID', message } };
    }
    const instance = this.occupant(path);
    const occupant = instance && { url: instance.placement.url, backlog: instance.backlog };
    // Counting takes time, and the count matters only for a launch.
    const liveInstances = occupant ? 0 : this.context.liveInstances();
    const { findEntity, context } = this;
    return plan(path, intent, { occupant, liveInstances, findEntity }, context.workspace);
  }

  /** Call it before an intent or an ask. Returns true if it is the story's first, and the data folder has files. */
  beginWork(): true | undefined {
    const { agents, launcher, profile } = this.context;
    const withData = !this.log.state.hasBegun && launcher.hasData(profile);
    agents.beginWork(this);
    return withData || undefined;
  }

  async add({ from, name, intent, surface, byConsole, cause, prepare }: AddRequest): Promise<AddResult> {
    const withData = this.beginWork();
    const path = [...from, name];
    const decided = this.plan(path, intent);
    const resolution = trimForStorage(decided.resolution);
    if (decided.outcome === null) {
      const { error } = decided;
      this.log.append({ kind: 'rejected', path, from, intent, error, resolution, byConsole, cause });
      const { rejected = [], nearestActions = [] } = resolution ?? {};
      const { details } = errorFor(error, resolution?.mismatch);
      throw new StoryscopeError(error.status, error.message, { rejected, nearestActions, ...details });
    }

    const { outcome, url } = decided;
    const occupant = this.occupant(path);
    this.failedHolderAt(path)?.failHeld();
    if (outcome === 'replaced') void occupant?.stop('replaced');
    const lane = this.log.state.lanes.get(laneOf(path));
    const nth = outcome === 'reused' && lane ? lane.life.intents + 1 : 1;
    const reused = outcome === 'reused' ? occupant : undefined;
    const runner = reused ? reused.placement.runner : this.context.launcher.runnerFor(this.place, url);
    const waiting = !prepare && this.context.breakpoints.holds(path, intent);
    const held = waiting || reused?.holding || undefined;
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
      surface,
      runner,
      held,
      byConsole,
      withData,
      cause,
    });
    const instance = reused ?? this.launch(path, url, runner, event);
    instance.repeats?.disturbed();
    const result = held
      ? this.held.deliver(instance, event, intent, waiting)
      : deliverPrepared(instance, event, 'handleIntent', { intent }, prepare);
    return { outcome, url, path, result: await result };
  }

  async stopModule(path: InstancePath, byConsole: boolean): Promise<void> {
    await this.instances
      .get(laneOf(this.lane(path).path))
      ?.stop('stopped', { byConsole: byConsole || undefined });
  }

  async crashModule(path: InstancePath): Promise<void> {
    const instance = this.occupant(this.lane(path).path);
    if (!instance) throw invalidMod(`${quote(laneOf(path))} is not running, so it cannot be crashed.`);
    await instance.crash();
  }

  async removeModule(path: InstancePath, from: InstancePath, cause?: number): Promise<void> {
    const key = laneOf(path);
    if (this.lane(path).isAgent)
      throw invalidMod(`${quote(key)} is an agent, which can be stopped but not removed.`);
    const gone = this.instances.get(key)?.stop('removed');
    const { seq } = this.log.append({ kind: 'removed', path, from, cause });
    const dependents = this.now.lanes.filter(
      ([, lane]) => lane.relation.dependency === 'dependent' && laneOf(lane.path.slice(0, -1)) === key,
    );
    await Promise.all([gone, ...dependents.map(([, lane]) => this.removeModule(lane.path, lane.path, seq))]);
  }

  /** Starts an instance again. A running process is stopped first, and the intents held for it stay held. */
  restart(path: InstancePath, why: RelaunchReason, { withIntent = true } = {}): Promise<void> {
    const lane = this.lane(path);
    const occupant = this.occupant(path);
    if (!occupant) this.requireRoomFor(1);
    const holder = occupant ?? this.failedHolderAt(path);
    void occupant?.stop('restarted');
    const instance = this.relaunch(lane, why, withIntent);
    if (holder) instance.adoptHeld(holder);
    return instance.ready;
  }

  /** Has each instance whose manifest was converted go by its module's new URL. */
  followConversions(): void {
    for (const [, { path, state, life, inspector }] of this.now.lanes) {
      const url = this.index.successorOf(life.url);
      if (url === undefined) continue;
      this.occupant(path)?.rename(url);
      this.log.append({ kind: 'instance', path, url, state, inspector: inspector ?? undefined });
    }
  }

  startAgent(lane: Lane, why: StartReason): Instance {
    this.requireRoomFor(1);
    return this.launchWithNoIntent(lane, why);
  }

  async stop(reason: StopReason): Promise<void> {
    const live = this.liveInstances;
    const hasRow =
      reason === 'story-stopped' && !this.readOnly && [...this.log.state.lanes.values()].some(isLive);
    if (hasRow) this.log.append({ kind: 'story', state: 'stopped' });
    for (const instance of this.instances.values()) if (instance.hasFailed) instance.failHeld();
    for (const [position, instance] of live.entries())
      void instance.stop(reason, hasRow ? { folded: true } : sharedRowDetails(position, live.length));
    await Promise.all([...this.instances.values()].map(({ gone }) => gone));
    // Only now, since a module may still ask an agent as it stops. It may also have been resumed meanwhile.
    if (this.liveInstances.length === 0) this.context.agents.leave(this, reason);
  }

  /** Settles once each relaunched module has connected or failed; their handlers may take longer. */
  async resume(): Promise<void> {
    const stopped = this.ownLanes.filter((lane) => !isLive(lane));
    this.context.agents.rejoin(this);
    if (stopped.length === 0) return;
    this.requireRoomFor(stopped.length);
    this.log.append({ kind: 'story', state: 'resumed' });
    this.beginWork();
    await Promise.all(stopped.map(({ path }) => this.restart(path, 'resumed')));
  }

  /** After a host was killed, logs the end of its instances and deliveries. Nothing is relaunched. */
  recover(): void {
    const live = [...this.log.state.lanes.values()].filter(isLive);
    for (const [position, { path, life }] of live.entries()) {
      const row = sharedRowDetails(position, live.length);
      this.log.append({
        kind: 'instance',
        path,
        url: life.url,
        state: 'stopped',
        reason: 'host-closed',
        ...row,
      });
    }
    const error = { status: 'MODULE_EXITED', message: 'Storyscope ended before this was answered.' } as const;
    for (const [settles, path] of [...this.log.state.unsettled])
      this.log.append({
        kind: this.log.state.lanes.get(laneOf(path))?.isAgent ? 'answer' : 'result',
        path,
        settles,
        error,
      });
  }

  private failedHolderAt(path: InstancePath): Instance | undefined {
    const instance = this.instances.get(laneOf(path));
    return instance?.hasFailed && instance.holding ? instance : undefined;
  }

  private requireRoomFor(count: number): void {
    const { processes } = this.context.workspace.settings.limits;
    if (this.context.liveInstances() + count <= processes) return;
    throw limitExceeded(
      `Starting ${count} more would pass the limit of ${processes} live processes (limits.processes in storyscope.json).`,
    );
  }

  /** Every way of starting again comes here, so that all give an instance the same: its current intent. */
  private relaunch(lane: Lane, why: RelaunchReason, withIntent = true): Instance {
    if (!withIntent || !lane.hasIntent) return this.launchWithNoIntent(lane, why);
    const { path, latestIntent: cause } = lane;
    const { url } = lane.life;
    const runner = this.context.launcher.runnerFor(this.place, url);
    const intent = this.now.currentIntent(lane);
    const repeats = new Repeats(this.log, lane, why);
    const event = this.log.append({ kind: 'redelivery', path, url, intent, runner, why, cause });
    const instance = this.launch(path, url, runner, event);
    // Nobody waits for this answer; the timeline shows it.
    instance.deliverAgain(event, intent, repeats).catch(() => undefined);
    return instance;
  }

  private launchWithNoIntent({ path, life: { url } }: Lane, why: StartReason): Instance {
    const runner = this.context.launcher.runnerFor(this.place, url);
    const start = this.log.append({ kind: 'instance', path, url, state: 'starting', runner, why });
    return this.launch(path, url, runner, start);
  }

  private launch(path: InstancePath, url: string, runner: Runner | undefined, { seq }: StoryEvent): Instance {
    const key = laneOf(path);
    const predecessor = this.instances.get(key)?.gone;
    const placement = { ...this.place, path, url, life: seq, runner };
    const instance = new Instance(placement, this.log, this.context.workspace, this.context.launcher);
    this.instances.set(key, instance);
    void instance.gone.then(() => {
      if (this.instances.get(key) === instance && !this.failedHolderAt(path)) this.instances.delete(key);
    });
    void instance.start(predecessor);
    return instance;
  }
}
