import type { StoryEvent } from '../protocol/schemas/events.js';
import type { InstancePath } from '../protocol/values.js';

/** A path as one string. A slash within a name is escaped, so no two paths share a lane. */
export function laneOf(path: InstancePath): string {
  return path.length === 1 ? escape(path[0] ?? '') : path.map(escape).join('/');
}

export function pathOf(lane: string): InstancePath {
  return (lane.match(/(?:\\.|[^/\\])+/g) ?? []).map((name) => name.replace(/\\(.)/g, '$1'));
}

/** Undefined for an event about a whole story, or about an entity. */
export function laneOfEvent(event: StoryEvent): string | undefined {
  return 'path' in event ? laneOf(event.path) : undefined;
}

export function eventsOf(lane: string, events: StoryEvent[]): StoryEvent[] {
  return events.filter((event) => laneOfEvent(event) === lane);
}

/** The path of the instance that an event is about. For an entity, that of the writer; the console's is empty. */
export function pathOfEvent(event: StoryEvent): InstancePath | undefined {
  if ('path' in event) return event.path;
  return 'from' in event ? event.from : undefined;
}

/** This runs several times for each event, so it avoids the regular expression when it can. */
function escape(name: string): string {
  return name.includes('/') || name.includes('\\') ? name.replace(/[\\/]/g, '\\$&') : name;
}
