// An agent's lane in a story is a copy, so a call about it is carried out where the agent runs.
import type { Framework } from '../../framework/framework.js';
import type { Story } from '../../framework/running/story.js';
import type { InstancePath } from '../../protocol/values.js';
import type { Target } from '../calls/scope.js';

type Located = Pick<Target, 'story' | 'path'>;

/** Where an instance runs. This changes no story but the agents' own. */
export function locateInstance(framework: Framework, story: Story, path: InstancePath): Located {
  const { agents } = framework.profileOf(story);
  const url = agents.urlAt(story, path);
  return url === undefined ? { story, path } : { story: agents.guests.home, path: agents.laneOf(url).path };
}

/** Where a call that changes something takes place. If that is with an agent, the caller's story gets a row for it. */
export function forChange(framework: Framework, target: Target): Target {
  const { story } = target;
  const { agents } = framework.profileOf(story);
  const url = target.from.length === 0 ? agents.urlAt(story, target.path) : undefined;
  if (url === undefined) return target;
  const path = agents.join(story, url);
  const { home, origins } = agents.guests;
  return { story: home, from: [], path, cause: origins.issue({ story, depth: 0 }) };
}

/** The same, for a console's edit of an entity that the story has only a copy of. */
export function forEntityEdit(framework: Framework, target: Target, reference: string): Target {
  const { story, from } = target;
  const { agents } = framework.profileOf(story);
  const isCopy = story.log.state.entities.has(reference) && !story.log.state.creators.has(reference);
  const owner =
    isCopy && from.length === 0 && agents.home && !story.readOnly && agents.guests.ownerOf(reference);
  if (!owner) return target;
  agents.rejoin(story);
  return {
    ...target,
    story: owner,
    cause: owner.hostsAgents ? agents.guests.origins.issue({ story, depth: 0 }) : undefined,
  };
}
