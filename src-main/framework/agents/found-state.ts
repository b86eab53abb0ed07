import { entityReferencesIn } from '../../common/entity-references.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { ProfileStart } from '../../protocol/schemas/profiles.js';
import type { Entity, Json, LinkContent } from '../../protocol/values.js';
import type { Story } from '../running/story.js';

export interface AgentLink {
  agent: string;
  name: string;
  content: LinkContent;
}

/** What a profile must start from to have these links, and the entities that they refer to. */
export function startFrom(
  links: AgentLink[],
  findEntity: (reference: string) => Entity | undefined,
): ProfileStart {
  const agents = new Map<string, Record<string, Json>>();
  const entities: NonNullable<ProfileStart['entities']> = {};
  for (const { agent, name, content } of links) {
    const references = new Set(entityReferencesIn(content));
    for (const reference of references) {
      const { types = [], data } = findEntity(reference) ?? {};
      if (data === undefined) continue;
      entities[reference] ??= { agent, type: types.length === 1 ? (types[0] ?? '') : types, data };
      for (const inner of entityReferencesIn(data)) references.add(inner);
    }
    const held = entities[content.entity ?? ''];
    if (held?.agent === agent) held.links = [...(held.links ?? []), name];
    else if (held ?? content.value !== undefined)
      agents.set(agent, { ...agents.get(agent), [name]: held?.data ?? content.value ?? null });
  }
  return {
    agents: agents.size > 0 ? Object.fromEntries(agents) : undefined,
    entities: Object.keys(entities).length > 0 ? entities : undefined,
  };
}

/** The agents' links after an event, by their URLs. For an agent that the story met later, as it then found them. */
export function agentLinksAt(story: Story, seq: number): AgentLink[] {
  return story.now.lanes.flatMap(([key, { isAgent, life, latestIntent: metAt }]) => {
    if (!isAgent) return [];
    let until = Math.max(seq, metAt);
    while (isFound(story.log.journal.brief(until + 1))) until++;
    const moment = story.at(until);
    const lane = moment.state.lanes.get(key);
    return [...(lane?.ownLinks.keys() ?? [])].map((name) => ({
      agent: life.url,
      name,
      content: lane ? moment.link(lane, name, true) : {},
    }));
  });
}

const isFound = (event: StoryEvent | undefined): boolean =>
  event !== undefined && 'found' in event && event.found === true;
