import type { StoryEvent } from '../../protocol/schemas/events.js';

/** Whether the event starts a new life in its lane. */
export const isLaunch = (event: StoryEvent): boolean =>
  event.kind === 'redelivery' || (event.kind === 'intent' && event.outcome !== 'reused');
