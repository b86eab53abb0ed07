import { compareText } from '../common/collections.js';
import { eventsOf, laneOf } from '../framework/paths.js';
import { isSettlement } from '../framework/state/launches.js';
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
export function deliveriesTo(lane: string, events: StoryEvent[]): Received[] {
  return bySender(eventsOf(lane, events))
    .filter((event): event is Received => ['intent', 'redelivery', 'released', 'ask'].includes(event.kind))
    .filter((event) => !('held' in event && event.held));
}

export type Received = EventOf<'intent' | 'redelivery' | 'released' | 'ask'>;

/** The asks of different senders arrive in no fixed order, so they are put in order of sender. */
function bySender(events: StoryEvent[]): StoryEvent[] {
  if (!events.some(({ kind }) => kind === 'ask')) return events;
  const senderOf = (event: StoryEvent): string => ('from' in event ? laneOf(event.from) : '');
  return [...events].sort((a, b) => compareText(senderOf(a), senderOf(b)));
}

/** The kinds of event that send an intent to an instance. */
export const SENDING: EventKind[] = ['intent', 'rejected', 'redelivery', 'ask', 'ask-refused'];

export function latestAnswer(lane: string, events: StoryEvent[]): Answer {
  const sent = eventsOf(lane, events)
    .filter(({ kind }) => SENDING.includes(kind))
    .at(-1);
  if (sent?.kind === 'rejected' || sent?.kind === 'ask-refused') return { error: sent.error };
  const settled = events.filter(isSettlement).find(({ settles }) => settles === sent?.seq);
  return {
    outcome: sent && 'outcome' in sent ? sent.outcome : undefined,
    ...(settled && { result: settled.result, error: settled.error }),
  };
}
