import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { LinkDescription } from '../../protocol/schemas/stage.js';
import type { Entity } from '../../protocol/values.js';
import { previewOf } from '../event-kinds/previews.js';
import { NO_RULE, parameterLinks } from '../links/link-rules.js';
import type { ModuleIndex } from '../resolving/module-index.js';
import type { Moment } from '../state/moment.js';

const MOST_ENTITIES = 100;

/** The links of one lane, or of all. */
export function linksOf(moment: Moment, index: ModuleIndex, only: string | undefined): LinkDescription[] {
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

const previewed = (entity: Entity): Entity => ({ ...entity, data: previewOf(entity.data).value ?? null });

/** The newest entities, with large data cut to previews. */
export function entitiesOf(moment: Moment): Entity[] {
  return [...moment.state.entities.keys()]
    .slice(-MOST_ENTITIES)
    .map((reference) => previewed(moment.entity(reference)));
}

/** The entities that an event refers to. `then` replays the story, so it is called only if there are any. */
export function entitiesIn(event: StoryEvent, then: () => Moment): Entity[] {
  const parameters = 'intent' in event ? Object.values(event.intent.parameters ?? {}) : [];
  const holders = event.kind === 'link' ? [event.content] : parameters;
  const references = new Set(holders.flatMap(({ entity }) => entity ?? []));
  if (references.size === 0) return [];
  const moment = then();
  return [...references].flatMap((reference) => moment.findEntity(reference) ?? []).map(previewed);
}
