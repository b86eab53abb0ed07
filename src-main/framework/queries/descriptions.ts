// A story as consoles are shown it.
import type { LinkView, Surface } from '../../protocol/stage.js';
import type { InstanceView, StorySummary, StoryView } from '../../protocol/stories.js';
import type { Entity, Json } from '../../protocol/values.js';
import { NO_RULE, parameterLinks } from '../links/link-rules.js';
import type { ModuleIndex } from '../resolving/module-index.js';
import type { Story } from '../running/story.js';
import { isLive, type Lane } from '../state/fold.js';
import type { Moment } from '../state/moment.js';
import { abridgeIntent, previewOf } from './abridge.js';
import { layOut } from './layout.js';
import { moduleLabel } from './timeline-rows.js';

const MOST_ENTITIES = 100;

export function summaryOf({ id, readOnly, log }: Story, state = log.state): StorySummary {
  const live = readOnly ? 0 : [...state.lanes.values()].filter(isLive).length;
  return { id, state: live > 0 ? 'running' : 'stopped', live, events: state.seq, readOnly };
}

/** Now, or after the event `at`. */
export function viewOf(story: Story, at: number | undefined): StoryView {
  const { state } = story.at(at);
  return {
    ...summaryOf(story, state),
    startedAt: state.startedAt,
    held: at === undefined ? story.held.list() : [],
    instances: [...state.lanes].map(([key, lane]) => instanceOf(key, lane)),
  };
}

function instanceOf(key: string, lane: Lane): InstanceView {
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
    unresponsive,
    inspector,
    latestIntent,
    lives: [...earlierLives, { ...life }],
  };
}

export function stageOf(moment: Moment, index: ModuleIndex): Surface[] {
  const surfaces = moment.lanes.map(([key, lane]) => {
    const module = index.get(lane.life.url);
    return {
      key,
      lane,
      module,
      path: lane.path,
      relation: lane.relation,
      focusedAt: lane.focusedAt,
      pattern: module?.compositionPattern ?? null,
    };
  });
  const frames = layOut(surfaces);
  const latest = surfaces.reduce((most, { focusedAt }) => Math.max(most, focusedAt), 0);
  return surfaces.map((surface) => {
    const { key, lane, module, path, pattern } = surface;
    const frame = frames.get(surface) ?? null;
    const view = moment.view(lane);
    return {
      path,
      lane: key,
      frame,
      onTop: pattern === null && lane.relation.arrangement === 'ontop',
      focused: lane.focusedAt === latest,
      pattern,
      placeholderColor: module?.placeholderColor ?? null,
      view,
      intent: frame && !view ? (abridgeIntent(moment.latestIntent(lane)) as Json) : null,
    };
  });
}

/** The links of one lane, or of all. */
export function linksOf(moment: Moment, index: ModuleIndex, only: string | undefined): LinkView[] {
  return moment.lanes
    .filter(([key]) => only === undefined || key === only)
    .flatMap(([key, lane]) => {
      const shared = [...parameterLinks(moment, lane, index)].map(([name, rule]) => ({
        name,
        own: false,
        ...rule,
      }));
      const own = [...lane.ownLinks.keys()].map((name) => ({ name, own: true, ...NO_RULE }));
      return [...shared, ...own].map((link) => {
        const content = moment.link(lane, link.name, link.own);
        const { value, abridged } = previewOf(content.value);
        return { ...link, path: lane.path, lane: key, content: { ...content, value }, abridged };
      });
    });
}

/** The newest entities, with large data cut to previews. */
export function entitiesOf(moment: Moment): Entity[] {
  return [...moment.state.entities.keys()].slice(-MOST_ENTITIES).map((reference) => {
    const entity = moment.entity(reference);
    return { ...entity, data: previewOf(entity.data).value ?? null };
  });
}
