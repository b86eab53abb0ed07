import { MAX_PAGE } from '../../protocol/limits.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { Json, Parameter } from '../../protocol/values.js';
import type { Services } from '../services.js';
import { inFiles, parametersOf, valuesIn } from './written-values.js';

const RECENT = { stories: 20, events: 5 * MAX_PAGE };

/**
 * The values in a story's latest events. Those of refused or failed intents are left out, since they may be invalid.
 */
function* inStory(
  { framework, store, workspace }: Services,
  story: string,
  last: number,
): Generator<Parameter> {
  const { journal } = store.story(story);
  const { now } = framework.get(story);
  const sent = new Map<number, Extract<StoryEvent, { kind: 'intent' }>>();
  for (let after = Math.max(0, last - RECENT.events); after < last;) {
    const { events } = journal.page(after, MAX_PAGE);
    after = events.at(-1)?.seq ?? last;
    for (const event of events) {
      if (event.kind === 'intent') sent.set(event.seq, now.asDelivered(event));
      if (event.kind === 'link') yield event.content;
      if (event.kind === 'entity') yield { type: event.types, value: event.data };
      const delivery = event.kind === 'result' ? sent.get(event.settles) : undefined;
      if (event.kind !== 'result' || !delivery) continue;
      sent.delete(event.settles);
      if (event.error?.status !== 'HANDLER_REJECTED') yield* parametersOf(delivery.intent);
      const type = workspace.index
        .get(delivery.url)
        ?.intentFilters.find(({ action }) => action === delivery.intent.action)?.result;
      if (type !== undefined && delivery.runner !== 'stub') yield { type, value: event.result };
    }
  }
  for (const { intent } of sent.values()) yield* parametersOf(intent);
}

/** The different values of a type in the latest stories, the scenarios and the tour. */
export function seenValues(services: Services, wanted: string): Json[] {
  const stories = services.framework.stories.slice(-RECENT.stories).reverse();
  return valuesIn(
    [...stories.map(({ id, log }) => inStory(services, id, log.state.seq)), inFiles(services.workspace)],
    wanted,
  );
}
