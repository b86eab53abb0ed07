import type { Surface } from '../../protocol/schemas/stage.js';
import type { Json } from '../../protocol/values.js';
import { abridgeIntent } from '../event-kinds/previews.js';
import type { ModuleIndex } from '../resolving/module-index.js';
import { isLive } from '../state/fold.js';
import type { Moment } from '../state/moment.js';
import { layOut } from './layout.js';

/** `isDrawnByHost` is given for the present. It decides for live instances, and the pages' own events for the rest. */
export function stageOf(moment: Moment, index: ModuleIndex, isDrawnByHost?: boolean): Surface[] {
  const surfaces = moment.lanes
    .filter(([, { isAgent }]) => !isAgent)
    .map(([key, lane]) => {
      const module = index.get(lane.life.url);
      const { path, relation, focusedAt } = lane;
      return { key, lane, module, path, relation, focusedAt, pattern: module?.compositionPattern ?? null };
    });
  const frames = layOut(surfaces);
  const latest = surfaces.reduce((most, { focusedAt }) => Math.max(most, focusedAt), 0);
  return surfaces.map((surface) => {
    const { key, lane, module, path, pattern } = surface;
    const frame = frames.get(surface) ?? null;
    const view = moment.view(lane);
    const wasDrawnByHost = [...lane.pages.values()].some((page) => page.isDrawnByHost);
    return {
      path,
      lane: key,
      frame,
      onTop: pattern === null && lane.relation.arrangement === 'ontop',
      focused: lane.focusedAt === latest,
      pattern,
      placeholderColor: module?.placeholderColor ?? null,
      view,
      life: lane.life.from,
      shown: lane.view,
      intent: frame && !view ? (abridgeIntent(moment.latestIntent(lane)) as Json) : null,
      isDrawnByHost: (isLive(lane) ? (isDrawnByHost ?? wasDrawnByHost) : wasDrawnByHost) || undefined,
    };
  });
}
