import { latestAnswer, SENDING } from '../../automation/answers.js';
import { append, toList } from '../../common/collections.js';
import { laneOf, laneOfEvent } from '../../framework/paths.js';
import { isSettlement } from '../../framework/state/launches.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { Entity, View } from '../../protocol/values.js';
import type { Expectation, Step } from '../../scenario-format/definition.js';
import { escapeReferences } from '../../scenario-format/variables.js';
import type { RecordedLane } from '../expectations/kind.js';
import { EXPECTATION_KEYS, kindOfExpectation } from '../expectations/kinds/index.js';
import type { RecordedPages } from './recorded-pages.js';

export interface Recording extends Pick<RecordedLane, 'nameOf'> {
  /** What each lane shows when the step is over. */
  views: ReadonlyMap<string, View>;
  entities: ReadonlyMap<string, Entity>;
  pages: RecordedPages | undefined;
}

/** The event whose answer is the step's. For a gesture, that is the tap that its page made at once, if it made one. */
export function deliveryOfStep(events: StoryEvent[]): StoryEvent | undefined {
  const [action] = events;
  return action?.kind === 'gesture'
    ? events.filter((event) => event.kind === 'tap' && event.immediate).at(-1)
    : action;
}

/** `action` is the step's own event, if the step acted on this lane. */
function recordedLane(
  lane: string,
  events: StoryEvent[],
  action: StoryEvent | undefined,
  { views, entities, pages, nameOf }: Recording,
): RecordedLane {
  const sendings = events.filter(({ kind }) => SENDING.includes(kind));
  // Which of several instances an agent answers last is a matter of chance.
  const askers = new Set(sendings.flatMap((event) => (event.kind === 'ask' ? laneOf(event.from) : [])));
  const latest = askers.size > 1 ? undefined : sendings.at(-1);
  const candidate = action ? deliveryOfStep([action, ...events]) : latest;
  const sent = candidate && [...SENDING, 'tap'].includes(candidate.kind) ? candidate : undefined;
  const result = events.filter(isSettlement).find(({ settles }) => settles === sent?.seq);
  const isRemoved = events.some(({ kind }) => kind === 'removed');
  // A module that was spoken to and showed nothing new is to show nothing new in a replay.
  const isConcerned = events.some(({ kind }) => ['view', 'intent', 'tap'].includes(kind));
  const plainView = isConcerned ? views.get(lane) : undefined;
  const view = pages ? pages.expect(lane, events) : plainView;
  return {
    lane,
    events,
    sent,
    answer: result ?? latestAnswer(lane, toList(sent ?? [])),
    isSentByStep: action !== undefined,
    wasPageAtRest: pages?.wasAtRest(lane) ?? false,
    isRemoved,
    view: isRemoved ? undefined : view,
    valueOf: ({ entity, value }) => (entity === undefined ? value : entities.get(entity)?.data),
    nameOf,
  };
}

/** What to expect of an action, from the events between it and the next. The first of them is the action's own. */
export function expectationsFrom(step: Step, events: StoryEvent[], recording: Recording): Expectation[] {
  const [action] = events;
  // The host's closing is recorded as a stop of the story, though each of its events is about one instance.
  const subject = action && !step.story ? laneOfEvent(action) : undefined;
  const byLane = new Map<string, StoryEvent[]>();
  for (const event of events)
    if ('path' in event && (event.path.length > 0 || event === action))
      append(byLane, laneOf(event.path), event);
  return [...byLane].flatMap(([lane, ownEvents]) => {
    const recorded = recordedLane(lane, ownEvents, lane === subject ? action : undefined, recording);
    const given = EXPECTATION_KEYS.map((key): [string, unknown] => [
      key,
      kindOfExpectation(key).record?.(recorded),
    ]).filter(([, value]) => value !== undefined);
    if (given.length === 0) return [];
    return [{ ...(lane !== subject && { instance: escapeReferences(lane) }), ...Object.fromEntries(given) }];
  });
}
