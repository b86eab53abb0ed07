import { invalidStory } from '../../protocol/errors.js';
import { MAX_PAGE } from '../../protocol/limits.js';
import type { StoryJournal } from '../../store/story-journal.js';
import { TimeSlices } from '../../timing/incremental.js';

export interface SizeLimit {
  bytes: number;
  refusal: Error;
}

async function* readPages(journal: StoryJournal, last: number, limit: SizeLimit): AsyncGenerator<string> {
  const slices = new TimeSlices();
  for (let count = 0, length = 0; count < last; await slices.yieldIfDue()) {
    const { events } = journal.page(count, Math.min(MAX_PAGE, last - count));
    if (events.length === 0) throw invalidStory('The story was deleted while it was being read.');
    await slices.yieldIfDue();
    const json = JSON.stringify(events);
    count += events.length;
    length += json.length;
    if (length > limit.bytes) throw limit.refusal;
    yield json;
  }
}

/** A story's events 1 to `last`, for a job. Most stories that are too large are refused before any is read. */
export function storedPages(journal: StoryJournal, last: number, limit: SizeLimit): AsyncIterable<string> {
  if (journal.bytesUpTo(last) > limit.bytes) throw limit.refusal;
  return readPages(journal, last, limit);
}
