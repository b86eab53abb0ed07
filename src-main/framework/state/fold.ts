// A story's state is a fold over its events. It holds no payloads, only the numbers of the events
// that do, so it stays small whatever the story carries.
import { renewed } from '../../protocol/rpc/renewed.js';
import type {
  EventKind,
  EventOf,
  InstanceState,
  PageEvent,
  StoryEvent,
} from '../../protocol/schemas/events.js';
import type { Life } from '../../protocol/schemas/stories.js';
import type { InstancePath, SurfaceRelation } from '../../protocol/values.js';
import { laneOf } from '../paths.js';
import { isSettlement } from './launches.js';
import { foldParentAdd, type ParentAdd } from './parent-adds.js';

/** The latest events of one page in an instance's life. 0 stands for none. */
export interface PageState {
  reading: number;
  gesture: number;
  isDrawnByHost: boolean;
}

export interface Lane {
  path: InstancePath;
  state: InstanceState;
  removed: boolean;
  /** An agent has asks, and never an intent. Outside the agents' own story, its lane is a copy. */
  isAgent?: true;
  unresponsive: boolean;
  /** The address of the process's inspector, after a debug launch. */
  inspector: string | null;
  latestIntent: number;
  /** False until an intent is delivered. Until then, `latestIntent` is one that is held or was rejected. */
  hasIntent: boolean;
  /** Whether a handler has answered the latest intent, or a redelivery of it. */
  isAnswered: boolean;
  /** The last `intent` or `redelivery` event. */
  latestDelivery: number;
  /** The parent's adds to this instance, since the parent's own latest delivery. */
  parentAdds: ParentAdd[];
  /** The current or last life. */
  life: Life;
  earlierLives: Life[];
  /** Each parameter link written since the latest intent, with the number of its last write. */
  links: Map<string, number>;
  ownLinks: Map<string, number>;
  view: number | null;
  /** By id: the pages that have been drawn. */
  pages: Map<string, PageState>;
  relation: SurfaceRelation;
  focusedAt: number;
}

export interface StoryState {
  seq: number;
  /** How many of the events are timeline rows. */
  rows: number;
  startedAt: number | null;
  /** Whether any of the rows is of a page. */
  hasPageRows: boolean;
  /** Whether an intent or an ask has been delivered. */
  hasBegun: boolean;
  /** Whether it has a kind of event that a trace of version 1 cannot hold. */
  hasNewerEvents: boolean;
  /** In order of first appearance. */
  lanes: Map<string, Lane>;
  /** The deliveries with no result yet, and their paths. */
  unsettled: Map<number, InstancePath>;
  /** Each entity's reference, with the number of its last write. */
  entities: Map<string, number>;
  /** For each entity that was created in this story: the creator's lane, and the number of that event. */
  creators: Map<string, { lane: string; seq: number }>;
  /** Each intent that was edited at a breakpoint, with the number of its `released` event. */
  edits: Map<number, number>;
}

/** Snapshots are a cache. Raise this when the state's shape or the fold changes, and they are rebuilt. */
export const SNAPSHOT_VERSION = 4;

const NEWER_KINDS = new Set<EventKind>([
  'skipped',
  'agent',
  'ask',
  'ask-refused',
  'answer',
  'reading',
  'gesture',
  'page-fault',
]);

export function emptyState(): StoryState {
  return {
    seq: 0,
    rows: 0,
    startedAt: null,
    hasPageRows: false,
    hasBegun: false,
    hasNewerEvents: false,
    lanes: new Map(),
    unsettled: new Map(),
    entities: new Map(),
    creators: new Map(),
    edits: new Map(),
  };
}

export function isLive(lane: Lane): boolean {
  return lane.state === 'starting' || lane.state === 'running';
}

/**
 * Whether an event has its own timeline row. A result is shown on its delivery's row, and a replaced or
 * removed instance on the row that caused that. A view has a row only if it overwrote a newer view.
 */
export function isRow(event: StoryEvent): boolean {
  if (event.kind === 'view') return event.overwrote !== undefined;
  if (event.kind === 'reading') return false;
  // An agent's links and entities have rows for their changes, and not for how the story first found them.
  if (event.kind === 'link') return !event.found || event.origin !== undefined;
  if (event.kind === 'entity') return !event.copied || event.edited === true;
  if (event.kind !== 'instance') return !isSettlement(event) && event.kind !== 'agent';
  const { reason, unresponsive, folded, why } = event;
  if (folded) return false;
  return (
    unresponsive !== undefined ||
    why !== undefined ||
    (reason !== undefined && reason !== 'replaced' && reason !== 'restarted' && reason !== 'removed')
  );
}

/** Applies one event to the state, in place. */
export function fold(state: StoryState, event: StoryEvent): void {
  state.seq = event.seq;
  state.startedAt ??= event.time;
  if (isRow(event)) state.rows++;
  if (isSettlement(event)) state.unsettled.delete(event.settles);
  state.hasBegun ||= event.kind === 'intent' || event.kind === 'ask';
  state.hasPageRows ||= event.kind === 'gesture' || event.kind === 'page-fault';
  state.hasNewerEvents ||= NEWER_KINDS.has(event.kind);
  if (event.kind === 'entity') foldEntity(state, event);
  else if (event.kind === 'agent') state.lanes.set(laneOf(event.path), agentLaneOf(state, event));
  else if (event.kind === 'intent' || event.kind === 'redelivery') foldDelivery(state, event);
  else if ('path' in event) foldIntoLane(state, state.lanes.get(laneOf(event.path)), event);
}

function foldEntity(state: StoryState, { reference, seq, from, edited, copied }: EventOf<'entity'>): void {
  state.entities.set(reference, seq);
  if (!edited && !copied) state.creators.set(reference, { lane: laneOf(from), seq });
}

/** The agent is not running yet, so its first life has no length. */
function agentLaneOf({ lanes }: StoryState, event: EventOf<'agent'>): Lane {
  const lane = beginLife(lanes.get(laneOf(event.path)), event);
  return { ...lane, isAgent: true, state: 'stopped', life: { ...lane.life, to: event.seq, end: 'stopped' } };
}

function foldDelivery(state: StoryState, event: EventOf<'intent' | 'redelivery'>): void {
  const key = laneOf(event.path);
  let lane = state.lanes.get(key);
  if (!lane || !isLive(lane)) {
    lane = beginLife(lane, event);
    state.lanes.set(key, lane);
  }
  lane.life.intents++;
  lane.latestDelivery = event.seq;
  state.unsettled = renewed(state.unsettled, lane.life.intents).set(event.seq, event.path);
  foldParentAdd(state.lanes, lane, event);
  if (event.kind === 'redelivery' || event.repeats !== undefined) return;
  lane.focusedAt = event.seq;
  lane.relation = event.surface ?? lane.relation;
  if (!event.held) rewriteLinks(lane, event.seq);
}

function rewriteLinks(lane: Lane, intentSeq: number): void {
  lane.latestIntent = intentSeq;
  lane.hasIntent = true;
  lane.isAnswered = false;
  if (lane.links.size > 0) lane.links = new Map();
}

function foldIntoLane(state: StoryState, lane: Lane | undefined, event: StoryEvent): void {
  if (!lane) return;
  foldParentAdd(state.lanes, lane, event);
  switch (event.kind) {
    case 'result':
      if (event.settles === lane.latestDelivery && !event.error) lane.isAnswered = true;
      break;
    case 'instance':
      if (event.why) {
        const next = { ...beginLife(lane, event), isAgent: lane.isAgent };
        state.lanes.set(laneOf(event.path), next);
        foldProcess(next, event);
      } else foldProcess(lane, event);
      break;
    case 'ask':
      lane.life.intents++;
      state.unsettled.set(event.seq, event.path);
      break;
    case 'removed':
      lane.removed = true;
      break;
    case 'released':
      if (!lane.isAgent) rewriteLinks(lane, event.seq);
      if (event.edited && event.cause !== undefined) state.edits.set(event.cause, event.seq);
      break;
    case 'link':
      (event.own ? lane.ownLinks : lane.links).set(event.name, event.seq);
      break;
    case 'view':
      lane.view = event.seq;
      break;
    case 'tap':
      state.unsettled.set(event.seq, event.path);
      break;
    case 'reading':
    case 'gesture':
    case 'page-fault':
      foldPage(lane, event);
      break;
    case 'focus':
      lane.focusedAt = event.seq;
      break;
    default:
  }
}

function foldPage({ pages }: Lane, { kind, page, seq, byHost = false }: PageEvent): void {
  const state = { reading: 0, gesture: 0, ...pages.get(page), isDrawnByHost: byHost };
  if (kind !== 'page-fault') state[kind] = seq;
  pages.set(page, state);
}

function foldProcess(lane: Lane, event: EventOf<'instance'>): void {
  lane.state = event.state;
  lane.life.url = event.url;
  lane.unresponsive = event.unresponsive ?? false;
  lane.inspector = event.reason ? null : (event.inspector ?? lane.inspector);
  lane.life.pid = event.pid ?? lane.life.pid;
  if (event.node) lane.life.node = event.node;
  if (event.reason) Object.assign(lane.life, { to: event.seq, end: event.reason });
}

function beginLife(
  known: Lane | undefined,
  { seq, path, url, runner }: Pick<EventOf<'intent'>, 'seq' | 'path' | 'url' | 'runner'>,
): Lane {
  // Links survive a relaunch of the same module, but not a replacement by another module.
  const same = known?.life.url === url && !known.removed ? known : undefined;
  return {
    path,
    state: 'starting',
    removed: false,
    unresponsive: false,
    inspector: null,
    latestIntent: same?.latestIntent ?? seq,
    hasIntent: same?.hasIntent ?? false,
    isAnswered: same?.isAnswered ?? false,
    latestDelivery: seq,
    parentAdds: known?.parentAdds ?? [],
    life: { from: seq, to: null, end: null, url, pid: null, runner: runner ?? null, intents: 0 },
    earlierLives: known ? [...known.earlierLives, known.life].filter(({ from, to }) => from !== to) : [],
    links: same?.links ?? new Map<string, number>(),
    ownLinks: same?.ownLinks ?? new Map<string, number>(),
    view: null,
    pages: new Map(),
    relation: known && !known.removed ? known.relation : {},
    focusedAt: known?.focusedAt ?? seq,
  };
}

export function serialize(state: StoryState): string {
  return JSON.stringify(state, (_key, value: unknown) =>
    value instanceof Map ? { entries: [...value] } : value,
  );
}

export function deserialize(snapshot: string): StoryState {
  return JSON.parse(snapshot, (_key, value: { entries?: [unknown, unknown][] } | null) =>
    Array.isArray(value?.entries) ? new Map(value.entries) : value,
  ) as StoryState;
}
