import { deliveriesTo, latestAnswer } from '../../automation/answers.js';
import { pagesOf, viewLines, writeLine } from '../../automation/view-lines.js';
import { laneOf } from '../../framework/paths.js';
import { isLaunch } from '../../framework/state/launches.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { Entity, Json, LinkContent, Parameter, View } from '../../protocol/values.js';
import type { Expectation, Step } from '../../scenario-format/definition.js';
import { escapeReferences } from '../../scenario-format/variables.js';

export interface Recording {
  /** What each lane shows when the step is over. */
  views: ReadonlyMap<string, View>;
  entities: ReadonlyMap<string, Entity>;
  /** Undefined for a module that the workspace does not have, and that a scenario therefore cannot name. */
  nameOf(url: string): string | undefined;
}

/** What to expect of an action, from the events between it and the next. The first of them is the action's own. */
export function expectationsFrom(step: Step, events: StoryEvent[], recording: Recording): Expectation[] {
  const [action] = events;
  // The host's closing is recorded as a stop of the story, though each of its events is about one instance.
  const subject = action && 'path' in action && !step.story ? laneOf(action.path) : undefined;
  const lanes = new Set(events.flatMap((event) => ('path' in event ? [laneOf(event.path)] : [])));
  return [...lanes].flatMap((lane) => {
    const own = events.filter((event) => 'path' in event && laneOf(event.path) === lane);
    const expected = {
      ...answerOf(own, lane === subject ? action : undefined, recording),
      ...effectsOn(lane, own, lane === subject && action?.kind === 'intent', recording),
    };
    const given = Object.entries(expected).filter(([, value]) => value !== undefined);
    return given.length === 0
      ? []
      : [{ ...(lane !== subject && { instance: escapeReferences(lane) }), ...Object.fromEntries(given) }];
  });
}

function answerOf(own: StoryEvent[], action: StoryEvent | undefined, { nameOf }: Recording): Expectation {
  const sent =
    action ??
    own.filter(({ kind }) => kind === 'intent' || kind === 'rejected' || kind === 'redelivery').at(-1);
  if (
    !sent ||
    !('path' in sent) ||
    (action && !['intent', 'rejected', 'tap', 'redelivery'].includes(action.kind))
  )
    return {};
  const settled = own.find((event) => event.kind === 'result' && event.settles === sent.seq);
  const { result, error } = settled?.kind === 'result' ? settled : latestAnswer(laneOf(sent.path), [sent]);
  const answer = { fails: error?.status, result: escapeReferences(result) };
  // A restart's own result is null, whatever the handler returns.
  if (action?.kind === 'redelivery') return { fails: answer.fails };
  if (sent.kind !== 'intent') return answer;
  const keptProcess = sent.outcome === 'reused' && !error && !own.some(isEnding) && !own.some(isLaunch);
  return {
    outcome: sent.outcome,
    module: escapeReferences(nameOf(sent.url)),
    process: keptProcess ? 'same' : undefined,
    ...answer,
  };
}

const isEnding = (event: StoryEvent): boolean => event.kind === 'instance' && event.reason !== undefined;

function effectsOn(
  lane: string,
  own: StoryEvent[],
  sentByStep: boolean,
  { views, entities }: Recording,
): Expectation {
  const valueOf = ({ entity, value }: LinkContent): Json | undefined =>
    entity === undefined ? value : entities.get(entity)?.data;
  const asSeen = (parameter: Parameter): Parameter => ({
    type: parameter.entity === undefined ? parameter.type : undefined,
    value: escapeReferences(valueOf(parameter)),
  });
  const deliveries = sentByStep || !own.some(({ kind }) => kind === 'intent') ? [] : deliveriesTo(lane, own);
  const intents = deliveries.map(({ intent: { action, handler, parameters } }) => ({
    ...escapeReferences({ action, handler }),
    parameters:
      parameters &&
      Object.fromEntries(Object.entries(parameters).map(([name, parameter]) => [name, asSeen(parameter)])),
  }));

  const links = { links: new Map<string, Json>(), ownLinks: new Map<string, Json>() };
  let state: Expectation['state'];
  for (const event of own) {
    if (event.kind === 'intent') links.links.clear();
    if (isLaunch(event)) state = undefined;
    if (event.kind === 'link')
      links[event.own ? 'ownLinks' : 'links'].set(
        event.name,
        escapeReferences(valueOf(event.content) ?? null),
      );
    if (event.kind === 'instance' && event.reason) state = event.state === 'failed' ? 'failed' : 'stopped';
    if (event.kind === 'removed') return { state: 'removed' };
  }
  const named = (values: Map<string, Json>): Record<string, Json> | undefined =>
    values.size > 0 ? Object.fromEntries(values) : undefined;
  // A module that was spoken to and showed nothing new is to show nothing new in a replay.
  const isConcerned = own.some(({ kind }) => ['view', 'intent', 'tap'].includes(kind));
  const view = isConcerned ? views.get(lane) : undefined;
  return {
    state,
    intents: intents.length > 0 ? intents : undefined,
    links: named(links.links),
    ownLinks: named(links.ownLinks),
    view: view && escapeReferences(viewLines(view).map(writeLine)),
    pages: named(new Map(pagesOf(view ?? []).map(({ id, data = null }) => [id, escapeReferences(data)]))),
  };
}
