import { limitExceeded } from '../../protocol/errors.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { StoryJournal } from '../../store/story-journal.js';

/** A longer story would not fit in a scenario file. */
const MOST_RECORDED_EVENTS = 20_000;

/** All of a story's events or, where only an early part is wanted, enough to hold what that part led to. */
export function eventsToRecord(journal: StoryJournal, to = Infinity): StoryEvent[] {
  const events: StoryEvent[] = [];
  while (events.length < MOST_RECORDED_EVENTS) {
    const page = journal.page(events.length, MOST_RECORDED_EVENTS - events.length);
    events.push(...page.events);
    if (!page.more) return events;
  }
  if (to < MOST_RECORDED_EVENTS / 2) return events;
  throw limitExceeded(
    `Recording is limited to ${MOST_RECORDED_EVENTS} events. Save an early part of the story.`,
  );
}
