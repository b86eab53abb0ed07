import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { InstancePath } from '../../protocol/values.js';
import { kindOfEvent } from '../event-kinds/index.js';

/**
 * An event as the module at `self` may see it. It has values only for that module's links and for the
 * parameters of its children.
 */
export function redactFor(self: InstancePath, event: StoryEvent): StoryEvent {
  const path = 'path' in event ? event.path : [];
  const depth = self.every((name, index) => path[index] === name) ? path.length - self.length : -1;
  if (depth === 0 || (depth === 1 && !(event.kind === 'link' && event.own))) return event;
  return kindOfEvent(event).redact(event);
}
