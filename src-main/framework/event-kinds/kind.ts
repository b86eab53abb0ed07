import type { EventKind, EventOf } from '../../protocol/schemas/events.js';
import type { TimelineRow } from '../../protocol/schemas/stories.js';

export type Wording = Pick<TimelineRow, 'mark' | 'title' | 'label' | 'detail'>;

/** What the timeline, the store and modules need to know about one kind of event. */
export interface KindOfEvent<Kind extends EventKind> {
  /** The timeline filter that shows this kind's rows. */
  rowKind: TimelineRow['kind'];
  wording: (event: EventOf<Kind>) => Wording;
  /** The event with its payloads cut to previews. All that the fold and the timeline read must be kept. */
  abridge: (event: EventOf<Kind>) => EventOf<Kind>;
  /** The event as shown to a module that may not read the links of the event's instance. */
  redact: (event: EventOf<Kind>) => EventOf<Kind>;
}

/** For an event that has nothing to cut, or nothing to hide. */
export const unchanged = <Event>(event: Event): Event => event;
