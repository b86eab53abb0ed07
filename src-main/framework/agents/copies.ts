// A story keeps copies of what it uses of its agents: their links, entities and processes. So looking back, traces
// and recordings need that story alone.
import { getOrCreate } from '../../common/collections.js';
import { entityReferencesIn } from '../../common/entity-references.js';
import { sameJson } from '../../common/json/same-json.js';
import type { EventOf, StoryEvent } from '../../protocol/schemas/events.js';
import type { LinkPatch } from '../host-interfaces.js';
import { laneOf } from '../paths.js';
import type { Story } from '../running/story.js';
import { isLive, type Lane } from '../state/fold.js';

/** Why a copy is made: for an event of the story itself, for something outside it, or because the story came by. */
export type Attribution = Pick<EventOf<'link'>, 'cause' | 'origin' | 'found'>;

/** The event without what only its own story understands. */
export function draftOf<Event extends StoryEvent>(event: Event): Omit<Event, 'seq' | 'time'> {
  const draft = { ...event, cause: undefined, origin: undefined };
  for (const key of ['seq', 'time']) Reflect.deleteProperty(draft, key);
  return draft;
}

/** Copies each entity that a value refers to, directly or through other entities, unless `to` has it already. */
export function copyEntities(value: unknown, from: Story, to: Story, why: Attribution): void {
  if (from === to || from.log.state.entities.size === 0) return;
  const references = new Set(entityReferencesIn(value));
  for (const reference of references) {
    const entity = to.log.state.entities.has(reference) ? undefined : from.findEntity(reference);
    if (!entity) continue;
    to.log.append({ kind: 'entity', from: [], ...entity, copied: true, cause: why.cause, found: why.found });
    for (const inner of entityReferencesIn(entity.data)) references.add(inner);
  }
}

/** Changes the copy of an entity that `to` has. */
export function copyEntityEdit(event: EventOf<'entity'>, from: Story, to: Story, why: Attribution): void {
  if (sameJson(to.findEntity(event.reference)?.data, event.data)) return;
  copyEntities(event.data, from, to, why);
  // The writer's lane means nothing in a story that does not have it.
  const writer = from.hostsAgents && to.log.state.lanes.has(laneOf(event.from)) ? event.from : [];
  to.log.append({ ...draftOf(event), from: writer, edited: true, copied: true, ...why });
}

/** Makes the story's lane for an agent say what the agent's process now is. */
export function copyProcess(lane: Lane, to: Story): void {
  const { path, life, state, inspector } = lane;
  if (!isLive(lane) || isLive(to.lane(path))) return;
  to.log.append({
    kind: 'instance',
    path,
    url: life.url,
    state,
    why: 'asked',
    folded: true,
    runner: life.runner ?? undefined,
    pid: life.pid ?? undefined,
    node: life.node,
    inspector: inspector ?? undefined,
  });
}

/** The agents' links that one story has copies of. */
export class LinkCopies {
  /** For each agent's lane and link, the write in the agents' story that the copy was made from. */
  private readonly sources = new Map<string, Map<string, number>>();

  constructor(
    private readonly home: Story,
    private readonly story: Story,
  ) {}

  /** Copies the links that have changed. `isFirst` says that the story has only just met this agent. */
  catchUp(lane: Lane, isFirst: boolean): void {
    const { home, story } = this;
    const copy = story.lane(lane.path);
    const sources = this.sourcesOf(lane.path);
    for (const name of new Set([...lane.ownLinks.keys(), ...copy.ownLinks.keys()])) {
      const seq = lane.ownLinks.get(name) ?? 0;
      if (sources.get(name) === seq) continue;
      sources.set(name, seq);
      const write = home.log.journal.event(seq);
      const content = write?.kind === 'link' ? write.content : {};
      const known = story.log.journal.event(copy.ownLinks.get(name) ?? 0);
      if (sameJson(content, known?.kind === 'link' ? known.content : {})) continue;
      const why = { found: true, origin: isFirst ? undefined : (write?.origin ?? {}) };
      copyEntities(content, home, story, why);
      story.log.append({
        kind: 'link',
        path: lane.path,
        from: lane.path,
        name,
        own: true,
        pointer: '',
        content,
        ...why,
      });
    }
  }

  copyWrite(write: EventOf<'link'>, patch: LinkPatch | undefined, why: Attribution): void {
    const { home, story } = this;
    const sources = this.sourcesOf(write.path);
    const base = story.lane(write.path).ownLinks.get(write.name);
    const follows = patch !== undefined && base !== undefined && sources.get(write.name) === patch.base;
    sources.set(write.name, write.seq);
    copyEntities(follows ? patch.value : write.content, home, story, why);
    story.log.append(
      { ...draftOf(write), pointer: follows ? write.pointer : '', overwrote: undefined, ...why },
      follows ? { ...patch, base } : undefined,
    );
  }

  private sourcesOf(path: string[]): Map<string, number> {
    return getOrCreate(this.sources, laneOf(path), () => new Map<string, number>());
  }
}
