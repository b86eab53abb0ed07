import { isSettlement } from '../../framework/state/launches.js';
import { MAX_PAGE } from '../../protocol/limits.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { Intent } from '../../protocol/values.js';
import type { Incremental } from '../../timing/incremental.js';
import type { Services } from '../services.js';
import { inFiles, parameterListOf, Samples, type Found } from './written-values.js';

const RECENT = { stories: 20, events: 5 * MAX_PAGE };

/** It ends early if the story is deleted during a pause. */
function* latestEvents({ framework, store }: Services, id: string): Generator<StoryEvent> {
  const story = framework.find(id);
  const last = story?.log.state.seq ?? 0;
  for (let after = Math.max(0, last - RECENT.events); after < last && framework.find(id) === story;) {
    const { events } = store.story(id).journal.page(after, MAX_PAGE);
    after = events.at(-1)?.seq ?? last;
    yield* events;
  }
}

/** The values that reached a module, whatever it made of them, and those that modules wrote or returned. */
function* delivered(services: Services, story: string): Found {
  const resultTypes = new Map<number, string | undefined>();
  // A person may yet edit or reject an intent that is held.
  const held = new Map<number | undefined, Intent>();
  for (const event of latestEvents(services, story)) {
    yield;
    if (event.kind === 'link') yield event.content;
    else if (event.kind === 'entity') yield { type: event.types, value: event.data };
    else if (event.kind === 'intent' || event.kind === 'ask') {
      const { seq, url, intent, runner } = event;
      const filters = runner === 'stub' ? [] : services.workspace.index.get(url)?.intentFilters;
      resultTypes.set(seq, filters?.find(({ action }) => action === intent.action)?.result);
      if (event.held) held.set(seq, intent);
      else yield* parameterListOf(intent);
    } else if (event.kind === 'released') {
      held.delete(event.cause);
      yield* parameterListOf(event.intent);
    } else if (isSettlement(event)) {
      held.delete(event.settles);
      const type = resultTypes.get(event.settles);
      if (type !== undefined) yield { type, value: event.result };
    }
  }
  for (const intent of held.values()) yield* parameterListOf(intent);
}

function* refused(services: Services, story: string): Found {
  for (const event of latestEvents(services, story)) {
    yield;
    if (event.kind === 'rejected') yield* parameterListOf(event.intent);
  }
}

/** The different values of a type in the latest stories, the scenarios and the tour. */
export function* seenValues(services: Services, type: string): Incremental<Samples> {
  const stories = services.framework.stories
    .slice(-RECENT.stories)
    .map(({ id }) => id)
    .reverse();
  const samples = new Samples(type);
  for (const story of stories) yield* samples.collect(delivered(services, story));
  yield* samples.collect(inFiles(services.workspace));
  // An intent that no module took may be a mistake, so its values are the last resort.
  if (samples.values.length === 0)
    for (const story of stories) yield* samples.collect(refused(services, story));
  return samples;
}
