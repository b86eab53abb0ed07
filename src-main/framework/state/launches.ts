import type { EventOf, PageEvent, Settlement, StoryEvent } from '../../protocol/schemas/events.js';

/** An event that a handler answers. A settlement follows it. */
export type Delivery = EventOf<'intent' | 'redelivery' | 'tap' | 'ask'>;

export const isDelivery = (event: StoryEvent): event is Delivery =>
  event.kind === 'intent' || event.kind === 'redelivery' || event.kind === 'tap' || event.kind === 'ask';

export const isSettlement = (event: StoryEvent): event is Settlement =>
  event.kind === 'result' || event.kind === 'answer';

export const isPageEvent = (event: StoryEvent): event is PageEvent =>
  event.kind === 'reading' || event.kind === 'gesture' || event.kind === 'page-fault';

/** Whether it is a tap that a page makes again by itself, when it is drawn and used as it was. */
export const isPagesOwn = (event: StoryEvent): boolean =>
  event.kind === 'tap' && (event.cause !== undefined || event.unprompted === true);

/** Whether the event starts a new life in its lane. */
export const isLaunch = (event: StoryEvent): boolean =>
  event.kind === 'redelivery' ||
  (event.kind === 'intent' && event.outcome !== 'reused') ||
  (event.kind === 'instance' && event.why !== undefined);
