import { agentNameOf } from '../../common/agent-lanes.js';
import { startFrom } from '../../framework/agents/found-state.js';
import { laneOf } from '../../framework/paths.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { ProfileStart } from '../../protocol/schemas/profiles.js';
import type { Entity } from '../../protocol/values.js';
import { escapeReferences } from '../../scenario-format/variables.js';

export const NOTE_OF_DATA =
  'The story began with files in its data folder, and a replay begins with none, so it may differ. Record it again in a fresh profile, or copy the files that it needs to a folder and name that as "data" under "profile".';

/** The agents' links as the story first found them. Undefined if they had none. */
export function profileOf(events: StoryEvent[]): ProfileStart | undefined {
  const entities = new Map<string, Entity>();
  const links = events.flatMap((event) => {
    if (!('found' in event) || !event.found || event.origin) return [];
    if (event.kind === 'entity') entities.set(event.reference, event);
    if (event.kind !== 'link') return [];
    return { agent: agentNameOf(laneOf(event.path)) ?? '', name: event.name, content: event.content };
  });
  const start = startFrom(links, (reference) => entities.get(reference));
  return (start.agents ?? start.entities) && escapeReferences(start);
}
