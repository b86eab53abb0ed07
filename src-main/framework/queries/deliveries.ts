import { quote } from '../../common/text/words.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { Story } from '../running/story.js';
import { isDelivery, isSettlement, type Delivery } from '../state/launches.js';

/** Two watchers that react to each other's writes would make an endless chain of causes. */
const LONGEST_CHAIN = 100;

/** The delivery that led to an event, or the event itself if it is one. It includes an edit made at a breakpoint. */
export function deliveryBehind({ log: { journal }, now }: Story, seq: number): Delivery | undefined {
  let event = journal.event(seq);
  // Sending its cause again would do what was skipped.
  if (event?.kind === 'skipped') return undefined;
  for (let step = 0; event && step < LONGEST_CHAIN; step++) {
    if (isDelivery(event)) return now.asDelivered(event);
    event = journal.event((isSettlement(event) ? event.settles : event.cause) ?? 0);
  }
  return undefined;
}

export function requireDelivery(story: Story, seq: number): Delivery {
  const delivery = deliveryBehind(story, seq);
  if (delivery) return delivery;
  throw invalidCommand(`No intent or tap led to event ${seq} of the story ${quote(story.id)}.`);
}
