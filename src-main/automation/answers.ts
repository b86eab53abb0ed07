import { eventsOf } from '../framework/paths.js';
import { type Failure } from '../protocol/errors.js';
import type { EventKind, EventOf, StoryEvent } from '../protocol/schemas/events.js';
import type { Json, Outcome } from '../protocol/values.js';

/** How an add, a tap or another action went. With neither result nor error, it is not answered yet. */
export interface Answer {
  outcome?: Outcome;
  result?: Json;
  error?: Failure;
}

/** The deliveries to a lane among some events. A held intent counts once it is released. */
export function deliveriesTo(
  lane: string,
  events: StoryEvent[],
): EventOf<'intent' | 'redelivery' | 'released'>[] {
  return eventsOf(lane, events)
    .filter((event) => event.kind === 'intent' || event.kind === 'redelivery' || event.kind === 'released')
    .filter((event) => event.kind !== 'intent' || !event.held);
}

/** The kinds of event that send an intent to an instance. */
export const SENDING: EventKind[] = ['intent', 'rejected', 'redelivery'];

export function latestAnswer(lane: string, events: StoryEvent[]): Answer {
  const sent = eventsOf(lane, events)
    .filter(({ kind }) => SENDING.includes(kind))
    .at(-1);
  if (sent?.kind === 'rejected') return { error: sent.error };
  const settled = events.find((event) => event.kind === 'result' && event.settles === sent?.seq);
  return {
    outcome: sent?.kind === 'intent' ? sent.outcome : undefined,
    ...(settled?.kind === 'result' && { result: settled.result, error: settled.error }),
  };
}
