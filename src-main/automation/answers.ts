import { laneOf } from '../framework/paths.js';
import { type Failure } from '../protocol/errors.js';
import type { EventOf, StoryEvent } from '../protocol/schemas/events.js';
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
  return events
    .flatMap((event) =>
      (event.kind === 'intent' && !event.held) || event.kind === 'redelivery' || event.kind === 'released'
        ? [event]
        : [],
    )
    .filter(({ path }) => laneOf(path) === lane);
}

export function latestAnswer(lane: string, events: StoryEvent[]): Answer {
  const sent = events
    .filter(
      (event) =>
        ['intent', 'rejected', 'redelivery'].includes(event.kind) &&
        'path' in event &&
        laneOf(event.path) === lane,
    )
    .at(-1);
  if (sent?.kind === 'rejected') return { error: sent.error };
  const settled = events.find((event) => event.kind === 'result' && event.settles === sent?.seq);
  return {
    outcome: sent?.kind === 'intent' ? sent.outcome : undefined,
    ...(settled?.kind === 'result' && { result: settled.result, error: settled.error }),
  };
}
