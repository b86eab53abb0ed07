import { toList } from '../common/collections.js';
import { statedTypes } from '../framework/resolving/parameter-types.js';
import type { StoryEvent } from '../protocol/events.js';
import { MAX_PAGE } from '../protocol/limits.js';
import type { Intent, Json, Parameter } from '../protocol/values.js';
import { spelledSteps } from '../scenario/reading/plan.js';
import { isFinding } from '../scenario/reading/read-scenario.js';
import { expectsFailure } from '../scenario/reading/steps.js';
import { referencesIn } from '../scenario/reading/variables.js';
import type { Services } from './services.js';

const MOST_VALUES = 200;
const RECENT = { stories: 20, events: 5 * MAX_PAGE };

const parametersOf = ({ parameters = {} }: Intent): Parameter[] => Object.values(parameters);

/** What a story's latest events carried. Intents that were refused or failed are left out: they may be why. */
function* inStory({ store, workspace }: Services, story: string, last: number): Generator<Parameter> {
  const { journal } = store.story(story);
  const sent = new Map<number, Extract<StoryEvent, { kind: 'intent' }>>();
  for (let after = Math.max(0, last - RECENT.events); after < last;) {
    const { events } = journal.page(after, MAX_PAGE);
    after = events.at(-1)?.seq ?? last;
    for (const event of events) {
      if (event.kind === 'intent') sent.set(event.seq, event);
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

function* inFiles({ workspace: { catalog, settings } }: Pick<Services, 'workspace'>): Generator<Parameter> {
  for (const { intent } of settings.tour?.steps ?? []) yield* parametersOf(intent);
  for (const plan of catalog.files
    .flatMap(({ plans = [] }) => plans)
    .filter(({ file }) => !isFinding(file))) {
    const steps = spelledSteps(plan);
    for (const { add, entity, setLink } of steps.filter((_, index) => !expectsFailure(steps, index))) {
      if (add) yield* parametersOf(add);
      if (setLink && !setLink.pointer && !setLink.own) yield { type: setLink.type, value: setLink.value };
      if (entity) yield { type: entity.type, value: entity.data };
    }
  }
}

function valuesIn(sources: Iterable<Parameter>[], wanted: string): Json[] {
  const seen = new Map<string, Json>();
  for (const source of sources) {
    for (const { type, value } of source) {
      const types = type === undefined ? statedTypes(value) : toList(type);
      if (value !== undefined && types?.includes(wanted)) seen.set(JSON.stringify(value), value);
      if (seen.size === MOST_VALUES) return [...seen.values()];
    }
  }
  return [...seen.values()];
}

/** The different values of a type in the latest stories, the scenarios and the tour. */
export function seenValues(services: Services, wanted: string): Json[] {
  const stories = services.framework.stories.slice(-RECENT.stories).reverse();
  return valuesIn(
    [...stories.map(({ id, log }) => inStory(services, id, log.state.seq)), inFiles(services)],
    wanted,
  );
}

/** Those in the scenarios and the tour, without any that only a run can spell out. */
export function writtenValues(services: Pick<Services, 'workspace'>, wanted: string): Json[] {
  return valuesIn([inFiles(services)], wanted).filter(
    (value) => referencesIn(value).length === 0 && !JSON.stringify(value).includes('"entity:'),
  );
}
