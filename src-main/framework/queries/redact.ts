import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { InstancePath } from '../../protocol/values.js';

/**
 * An event as one module may see it. Parameters are links, so it keeps the values only of the links
 * that the module shares: its own, and the parameters of its children.
 */
export function redactFor(self: InstancePath, event: StoryEvent): StoryEvent {
  if (!('path' in event)) return event;
  const depth = self.every((name, index) => event.path[index] === name)
    ? event.path.length - self.length
    : -1;
  if (depth === 0 || (depth === 1 && !(event.kind === 'link' && event.own))) return event;
  if (event.kind === 'link') return { ...event, content: {}, overwrote: undefined };
  if (event.kind === 'link-refused') return { ...event, refused: undefined };
  if (event.kind === 'result') return { ...event, result: undefined, refused: undefined, thrown: undefined };
  if (event.kind === 'instance' || event.kind === 'threw') return { ...event, thrown: undefined };
  if (event.kind === 'tap') return { ...event, pageValue: undefined };
  if (event.kind === 'view') return { ...event, view: [], overwrote: undefined };
  return 'intent' in event ? { ...event, intent: { ...event.intent, parameters: undefined } } : event;
}
