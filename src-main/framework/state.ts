// A story's state is a fold over its events. It holds no payloads, only the numbers of the events
// that do, so it stays small whatever the story carries.
import type { InstanceState, StoryEvent } from '../protocol/events.js';
import type { Life } from '../protocol/stories.js';
import type { InstancePath } from '../protocol/values.js';
import { laneOf } from './paths.js';
import { isRow } from './rows.js';

export interface Lane {
  path: InstancePath;
  state: InstanceState;
  removed: boolean;
  latestIntent: number;
  /** The current or last life. */
  life: Life;
  earlierLives: Life[];
}

export interface StoryState {
  seq: number;
  /** How many of the events are timeline rows. */
  rows: number;
  startedAt: number | null;
  /** In order of first appearance. */
  lanes: Map<string, Lane>;
  /** The deliveries with no result yet, and their paths. */
  unsettled: Map<number, InstancePath>;
}

/** Snapshots are a cache. Raise this when the state's shape or the fold changes, and they are rebuilt. */
export const SNAPSHOT_VERSION = 1;

export function emptyState(): StoryState {
  return { seq: 0, rows: 0, startedAt: null, lanes: new Map(), unsettled: new Map() };
}

export function isLive(lane: Lane): boolean {
  return lane.state === 'starting' || lane.state === 'running';
}

/** Moves the state past one event, in place. */
export function fold(state: StoryState, event: StoryEvent): void {
  state.seq = event.seq;
  state.startedAt ??= event.time;
  if (isRow(event)) state.rows++;
  if (event.kind === 'story' || event.kind === 'rejected') return;
  if (event.kind === 'result') {
    state.unsettled.delete(event.settles);
    return;
  }

  const key = laneOf(event.path);
  const known = state.lanes.get(key);
  if (event.kind === 'intent' || event.kind === 'redelivery') {
    const lane = known && isLive(known) ? known : beginLife(state, key, known, event);
    lane.life.intents++;
    if (event.kind === 'intent') lane.latestIntent = event.seq;
    state.unsettled.set(event.seq, event.path);
    return;
  }
  if (!known) return;
  switch (event.kind) {
    case 'instance':
      known.state = event.state;
      known.life.pid = event.pid ?? known.life.pid;
      if (event.reason) Object.assign(known.life, { to: event.seq, end: event.reason });
      break;
    case 'removed':
      known.removed = true;
      break;
  }
}

function beginLife(
  state: StoryState,
  key: string,
  known: Lane | undefined,
  start: { seq: number; path: InstancePath; url: string },
): Lane {
  const lane: Lane = {
    path: start.path,
    state: 'starting',
    removed: false,
    latestIntent: known?.latestIntent ?? start.seq,
    life: { from: start.seq, to: null, end: null, url: start.url, pid: null, intents: 0 },
    earlierLives: known ? [...known.earlierLives, known.life] : [],
  };
  state.lanes.set(key, lane);
  return lane;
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
