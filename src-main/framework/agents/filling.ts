import { ENTITY_REFERENCE, referenceOf } from '../../common/entity-references.js';
import { quote } from '../../common/text/words.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { ProfileStart } from '../../protocol/schemas/profiles.js';
import type { Json } from '../../protocol/values.js';
import { createEntity } from '../links/entities.js';
import { writeLink, type LinkChange } from '../links/links.js';
import type { Agents } from './agents.js';

/** Gives agents the links and entities to start from. It starts none of them. */
export function fillAgents(agents: Agents, { agents: links = {}, entities = {} }: ProfileStart): void {
  const labels = Object.keys(entities);
  if (labels.length + Object.keys(links).length === 0) return;
  const wrong = labels.find((label) => label.match(ENTITY_REFERENCE)?.[0] !== label);
  if (wrong !== undefined)
    throw invalidCommand(`${quote(wrong)} must have the form of a reference, such as entity:1.1.`);

  const { home } = agents.guests;
  const { journal, state } = home.log;
  // Entities may refer to one another, so all their references are worked out first.
  const references = new Map(
    labels.map((label, index) => [label, referenceOf(journal.id, state.creators.size + index + 1)]),
  );
  const withReferences = (value: Json): Json =>
    JSON.parse(
      JSON.stringify(value).replace(ENTITY_REFERENCE, (label) => references.get(label) ?? label),
    ) as Json;
  const pathOf = (agent: string): string[] => agents.laneOf(agents.urlOf(agent)).path;
  const write = (agent: string, name: string, change: LinkChange): void =>
    writeLink(home, { path: pathOf(agent), name, own: true }, change, { from: [] });

  for (const { agent, type, data, links: holders = [] } of Object.values(entities)) {
    const entity = createEntity(home, type, withReferences(data), { from: pathOf(agent) });
    for (const name of holders) write(agent, name, { entity });
  }
  for (const [agent, values] of Object.entries(links))
    for (const [name, value] of Object.entries(values)) write(agent, name, { value: withReferences(value) });
}
