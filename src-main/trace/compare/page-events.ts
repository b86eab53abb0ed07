// Which events of their pages two stories can be compared by.
import { laneOf } from '../../framework/paths.js';
import { isPageEvent } from '../../framework/state/launches.js';
import type { EventOf, StoryEvent } from '../../protocol/schemas/events.js';

/** When a page was read is chance, so only its last reading of each view counts. They are keyed by that view's place. */
function lastReadings(events: StoryEvent[]): Map<string, EventOf<'reading'>> {
  const counts = new Map<string, number>();
  const places = new Map<number, number>();
  const readings = new Map<string, EventOf<'reading'>>();
  for (const event of events) {
    if (event.kind === 'view') {
      const count = (counts.get(laneOf(event.path)) ?? 0) + 1;
      counts.set(laneOf(event.path), count);
      places.set(event.seq, count);
    } else if (event.kind === 'reading' && !event.isBusy && !event.motion)
      readings.set(JSON.stringify([event.path, event.page, places.get(event.shown)]), event);
  }
  return readings;
}

/**
 * A story whose pages were not drawn has no events of them, and that is no difference. Gestures are left out too:
 * what they led to is compared.
 */
export function withComparablePages(a: StoryEvent[], b: StoryEvent[]): [StoryEvent[], StoryEvent[]] {
  const areDrawn = a.some(isPageEvent) && b.some(isPageEvent);
  const kept = (own: StoryEvent[], other: StoryEvent[]): StoryEvent[] => {
    const others = lastReadings(other);
    const paired = new Set<StoryEvent>(
      [...lastReadings(own)].flatMap(([key, reading]) => (others.has(key) ? reading : [])),
    );
    return own.filter(
      (event) => !isPageEvent(event) || paired.has(event) || (areDrawn && event.kind === 'page-fault'),
    );
  };
  return [kept(a, b), kept(b, a)];
}
