import type { Call } from './methods/index.js';
import type { StoryEvent } from './schemas/events.js';

/** A story's events after the one numbered `after`, oldest first. It holds one page at a time. */
export async function* eventsAfter(call: Call, story: string, after: number): AsyncGenerator<StoryEvent> {
  for (let more = true; more;) {
    const page = await call('story.events', { story, after });
    yield* page.events;
    after = page.events.at(-1)?.seq ?? after;
    more = page.more;
  }
}
