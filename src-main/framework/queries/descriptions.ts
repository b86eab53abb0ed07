import type { InstanceDescription, StoryDescription, StorySummary } from '../../protocol/schemas/stories.js';
import { moduleLabel } from '../event-kinds/shared.js';
import type { Story } from '../running/story.js';
import { isLive, type Lane } from '../state/fold.js';

export function summaryOf(
  { id, readOnly, log, context, hostsAgents }: Story,
  state = log.state,
): StorySummary {
  const live = readOnly ? 0 : [...state.lanes.values()].filter(isLive).length;
  return {
    id,
    state: live > 0 ? 'running' : 'stopped',
    live,
    events: state.seq,
    readOnly,
    ...(context.profile.kind !== 'console' && { fresh: true }),
    ...(hostsAgents && { ofAgents: true }),
  };
}

/** Describes the story as it is now, or as it was after the event `at`. */
export function describeStory(story: Story, at: number | undefined, paused: string[]): StoryDescription {
  const { state } = story.at(at);
  const instances = [...state.lanes].map(([key, lane]) => instanceOf(key, lane));
  return {
    ...summaryOf(story, state),
    startedAt: state.startedAt,
    held: at === undefined ? story.held.list() : [],
    paused: at === undefined ? paused : [],
    instances: story.readOnly && at === undefined ? instances.map(asExported) : instances,
  };
}

/** The process of an instance in a trace is gone, or is on another machine. Its last life still has the pid. */
function asExported(instance: InstanceDescription): InstanceDescription {
  const { state } = instance;
  if (state !== 'starting' && state !== 'running') return instance;
  return {
    ...instance,
    state: 'stopped',
    stateAtExport: state,
    pid: null,
    unresponsive: false,
    inspector: null,
  };
}

function instanceOf(key: string, lane: Lane): InstanceDescription {
  const { path, state, removed, unresponsive, inspector, latestIntent, life, earlierLives } = lane;
  return {
    path,
    lane: key,
    url: life.url,
    moduleName: moduleLabel(life.url),
    state,
    pid: life.pid,
    runner: life.runner,
    removed,
    ...(lane.isAgent && { agent: true }),
    unresponsive,
    inspector,
    latestIntent,
    surface: lane.relation,
    lives: [...earlierLives, { ...life }],
  };
}
