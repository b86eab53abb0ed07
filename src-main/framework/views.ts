import type { StorySummary, StoryView } from '../protocol/stories.js';
import { moduleLabel } from './rows.js';
import { isLive, type StoryState } from './state.js';

export function summaryOf(id: string, state: StoryState): StorySummary {
  const live = [...state.lanes.values()].filter(isLive).length;
  return { id, state: live > 0 ? 'running' : 'stopped', live, events: state.seq };
}

export function viewOf(id: string, state: StoryState): StoryView {
  return {
    ...summaryOf(id, state),
    startedAt: state.startedAt,
    instances: [...state.lanes].map(([key, lane]) => ({
      path: lane.path,
      lane: key,
      url: lane.life.url,
      moduleName: moduleLabel(lane.life.url),
      state: lane.state,
      pid: lane.life.pid,
      removed: lane.removed,
      latestIntent: lane.latestIntent,
      lives: [...lane.earlierLives, { ...lane.life }],
    })),
  };
}
