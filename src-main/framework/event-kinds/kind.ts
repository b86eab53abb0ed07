import type { EventKind, EventOf } from '../../protocol/schemas/events.js';
import type { TimelineRow } from '../../protocol/schemas/stories.js';

export type Wording = Pick<TimelineRow, 'mark' | 'title' | 'label' | 'detail'>;

/** What every kind of event must say of itself. */
export interface KindOfEvent<Kind extends EventKind> {
  /** The timeline's filter that its row is under. */
  rowKind: TimelineRow['kind'];
  wording: (event: EventOf<Kind>) => Wording;
  /** The event with its payloads cut to previews. All that the fold and the timeline read must be kept. */
  abridge: (event: EventOf<Kind>) => EventOf<Kind>;
  /** The event as a module sees it that does not share its links. */
  redact: (event: EventOf<Kind>) => EventOf<Kind>;
}

/** For an event that has nothing to cut, or nothing to hide. */
export const unchanged = <Event>(event: Event): Event => event;
