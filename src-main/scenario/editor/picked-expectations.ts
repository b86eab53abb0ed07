// Turns a text on the Stage, or a value in the inspector, into an expectation of the step that led to it.
import { deliveriesTo } from '../../automation/answers.js';
import { matches } from '../../automation/match.js';
import type { Classifier } from '../../automation/variable-values/classifier.js';
import { readLine } from '../../automation/view-lines.js';
import { toList } from '../../common/collections.js';
import { getAt } from '../../common/json/json-pointer.js';
import { escapeRegExp } from '../../common/text/regexp.js';
import { quote } from '../../common/text/words.js';
import { eventsOf, laneOf, laneOfEvent } from '../../framework/paths.js';
import { isPageEvent, isSettlement } from '../../framework/state/launches.js';
import { invalidCommand, StoryscopeError } from '../../protocol/errors.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { ExpectedLink, ExpectedText, ExpectedValue } from '../../protocol/schemas/scenario-edits.js';
import type { StepReport } from '../../protocol/schemas/scenarios.js';
import { isObject, own, type Json } from '../../protocol/values.js';
import type { Expectation } from '../../scenario-format/definition.js';
import type { TextEdits } from '../../scenario-format/editor/scenario-text.js';
import { parametersOf, stepsWithValues, variablesOf, type Plan } from '../../scenario-format/plan.js';
import { expectationsOf, isAnswered, subjectsOf } from '../../scenario-format/steps.js';
import {
  ANY,
  escapeReferences,
  spell,
  withSavedVariables,
  withVariablesIn,
} from '../../scenario-format/variables.js';
import { canMean, expectedText, type Variables } from '../../scenario-format/wildcards.js';
import { ActualValues } from '../expectations/revising/actual-values.js';
import { noteOfNearTimes } from '../recorder/likely-values.js';
import { stepAt, withExpectations } from './edits.js';
import { recognisableParameters } from './row-values.js';

/** The run in whose story something was picked. Without one, only typed text can be expected. */
export interface FinishedRun {
  steps: StepReport[];
  events: StoryEvent[];
  classifier: Classifier;
}

/** Writes picked values with wildcards, and with the variables of the step's row or included file. */
function actualsOf(plan: Plan, index: number, { classifier }: FinishedRun): ActualValues {
  const { scopes } = stepAt(plan, index);
  return new ActualValues({
    classifier,
    variables: variablesOf(plan, scopes),
    parameters: parametersOf(plan, scopes),
    parametersInText: recognisableParameters(plan, scopes),
  });
}

/** A lane as the scenario writes it, so that a part of it that is generated stays a variable. */
function writtenLane(plan: Plan, index: number, lane: string, run: FinishedRun): string {
  const { scopes } = stepAt(plan, index);
  const earlier = plan.steps.slice(0, index).filter((planned) => planned.scopes.at(-1) === scopes.at(-1));
  const written = earlier
    .flatMap(({ step }) => expectationsOf(step).map(({ instance }) => instance))
    .find((one) => canMean(one, lane));
  return written === undefined ? actualsOf(plan, index, run).asText(lane) : withSavedVariables(written);
}

/** Lets `change` rewrite the step's expectation of an instance. It may return two, to add one. */
function changeExpectation(
  plan: Plan,
  index: number,
  lane: string,
  run: FinishedRun,
  change: (old: Expectation) => Expectation[],
  byName = false,
): TextEdits {
  const planned = stepAt(plan, index);
  const spelled = stepsWithValues(plan);
  const subject = byName ? undefined : subjectsOf(spelled)[index];
  const all = expectationsOf(planned.step);
  const position = expectationsOf(spelled[index] ?? {}).findIndex(({ instance = subject }) =>
    canMean(instance, lane),
  );
  const blank = canMean(subject, lane) ? {} : { instance: writtenLane(plan, index, lane, run) };
  const amended =
    position < 0
      ? [...all, ...change(blank)]
      : all.flatMap((one, place) => (place === position ? change(one) : [one]));
  return withExpectations(planned, amended);
}

const added = (old: string | string[] | undefined, text: string): string | string[] => {
  if (old === undefined) return text;
  if (toList(old).includes(text)) return old;
  return [...toList(old), text];
};

/** A shorter value could be a part of the pattern's own syntax, as the `d` of `\d` is. */
const SHORTEST_IN_PATTERN = 3;

function writtenPattern(pattern: string, parameters: Variables): string {
  const spelled = [...parameters].flatMap(([name, value]): [string, string][] =>
    typeof value === 'string' && value.length >= SHORTEST_IN_PATTERN ? [[name, escapeRegExp(value)]] : [],
  );
  return withVariablesIn(escapeReferences(pattern), spelled);
}

export function expectText(plan: Plan, { step, lane, how, text }: ExpectedText, run: FinishedRun): TextEdits {
  const { scopes } = stepAt(plan, step);
  const variables = variablesOf(plan, scopes);
  return changeExpectation(plan, step, lane, run, (old) => {
    // The recorded view may know that a part of this line differs from run to run.
    const known = old.view
      ?.map((line) => readLine(line).text.replace(/(?<!\$)\$\{any as [^{}]+\}/g, () => ANY))
      .find((line) => line !== ANY && line.includes(ANY) && matches(expectedText(line, variables), text));
    const written =
      how === 'pattern'
        ? writtenPattern(text, parametersOf(plan, scopes))
        : (how !== 'absent' && known) || actualsOf(plan, step, run).asText(text);
    if (how !== 'absent') return [{ ...old, [how]: added(old[how], written) }];
    // A view that was recorded with the text would contradict this.
    const view = old.view?.filter((line) => readLine(line).text !== written);
    return [{ ...old, view, not: { ...old.not, text: added(old.not?.text, written) } }];
  });
}

/** Notes for the parts of a picked text that are expected as they are, and may be others in another row or on another day. */
export function doubtsAbout(plan: Plan, { step, text }: ExpectedText, run: FinishedRun): string[] {
  const written = actualsOf(plan, step, run).asText(text);
  const literal = [...parametersOf(plan, stepAt(plan, step).scopes)].filter(
    (parameter) => withVariablesIn(written, [parameter]) !== written,
  );
  return [
    ...literal.map(
      ([name, value]) =>
        `The step expects ${quote(spell(value))} as it is. If that is the value of ${name}, put \${${name}} there.`,
    ),
    ...noteOfNearTimes(run.classifier.nearTimesIn(written)),
  ];
}

/** Just the part of a value at a path. A list keeps its length, so its other items are wildcards. */
function partOf(value: unknown, [step, ...rest]: string[], actuals: ActualValues): unknown {
  if (step === undefined) return actuals.asValue(value);
  const part = partOf(getAt(value as Json, [step]), rest, actuals);
  return Array.isArray(value)
    ? value.map((_, index) => (String(index) === step ? part : ANY))
    : { [step]: part };
}

/** What is expected, with a wildcard in the place of each value that must now not be. */
function allowing(expected: unknown, denied: unknown): unknown {
  if (denied === undefined || denied === ANY) return expected;
  if (Array.isArray(expected) && Array.isArray(denied))
    return expected.map((item, index) => allowing(item, denied[index]));
  if (!isObject(expected) || !isObject(denied)) return expected === denied ? ANY : expected;
  return Object.fromEntries(
    Object.entries(expected).map(([key, item]) => [key, allowing(item, own(denied, key))]),
  );
}

function expectationFor(
  event: StoryEvent,
  stepEvents: StoryEvent[],
  { path }: ExpectedValue,
  actuals: ActualValues,
): Expectation {
  const [part, ...rest] = path;
  const lane = laneOfEvent(event) ?? '';
  const later = eventsOf(lane, stepEvents).filter(({ seq }) => seq > event.seq);
  const superseded = (): StoryscopeError =>
    invalidCommand('Another took its place within the same step, and a step expects only the last.');
  if (part === 'result') {
    const settled = later.filter(isSettlement).find(({ settles }) => settles === event.seq);
    if (event !== stepEvents[0] && later.some(({ kind }) => kind === 'intent' || kind === 'ask'))
      throw superseded();
    if (settled) return { result: partOf(settled.result, rest, actuals) as Json };
  }
  if (part === 'parameters' && 'intent' in event) {
    const [name = '', ...within] = rest;
    const value = partOf(own(event.intent.parameters, name)?.value, within, actuals) as Json;
    return {
      intents: deliveriesTo(lane, stepEvents).map((one) =>
        one === event ? { parameters: { [name]: { value } } } : {},
      ),
    };
  }
  if (part === 'written' && event.kind === 'link' && event.content.entity === undefined) {
    if (later.some((other) => other.kind === 'link' && other.name === event.name && other.own === event.own))
      throw superseded();
    return {
      [event.own ? 'ownLinks' : 'links']: { [event.name]: partOf(event.content.value, rest, actuals) },
    };
  }
  if (part === 'written' && event.kind === 'view') {
    const [place, key, ...within] = rest;
    const block = event.view[Number(place)];
    if (later.some(({ kind }) => kind === 'view')) throw superseded();
    if (block?.type === 'page' && key === 'data')
      return { pages: { [block.id]: partOf(block.data, within, actuals) as Json } };
    throw invalidCommand('To expect a text of a view, select the step and click the text on the Stage.');
  }
  throw invalidCommand(
    "A step can expect a result, a parameter, a link's value or a page's data, and this is none of them.",
  );
}

/** Merges two expected values. Undefined if they disagree. */
function joined(a: unknown, b: unknown): unknown {
  if (a === undefined || a === ANY) return b === undefined ? a : b;
  if (b === undefined || b === ANY || a === b) return a;
  const join = (key: string): unknown => joined(getAt(a as Json, [key]), getAt(b as Json, [key]));
  const isList = Array.isArray(a) && Array.isArray(b) && a.length === b.length;
  if (!isList && !(isObject(a) && isObject(b))) return undefined;
  const parts = Object.keys({ ...a, ...b }).map((key) => [key, join(key)] as const);
  if (parts.some(([, part]) => part === undefined)) return undefined;
  return isList ? parts.map(([, part]) => part) : Object.fromEntries(parts);
}

/** Merges an expectation with one key into another, or puts it beside the other if the two disagree. */
function adding(expectation: Expectation, absent = false): (old: Expectation) => Expectation[] {
  const [key = 'result'] = Object.keys(expectation) as (keyof Expectation)[];
  return (old) => {
    const { instance } = old;
    const both = joined(old[key], expectation[key]);
    if (!absent) return both === undefined ? [old, { instance, ...expectation }] : [{ ...old, [key]: both }];
    const rest = old[key] === undefined ? old : { ...old, [key]: allowing(old[key], expectation[key]) };
    return old.not?.[key as 'result'] === undefined
      ? [{ ...rest, not: { ...old.not, ...expectation } }]
      : [rest, { instance, not: expectation }];
  };
}

export function expectValue(plan: Plan, edit: ExpectedValue, run: FinishedRun): TextEdits {
  const { steps, events } = run;
  const index = steps.reduce(
    (found, { seq }, place) => (seq !== null && seq <= edit.seq ? place : found),
    -1,
  );
  const from = steps[index]?.seq ?? 0;
  const event = events.find(({ seq }) => seq === edit.seq);
  if (!event || index < 0 || !('path' in event))
    throw invalidCommand('No step of the scenario led to this event. Run it again.');
  const to = steps.slice(index + 1).find(({ seq }) => seq !== null)?.seq ?? Infinity;
  // A replacement's first event is the end of the old process.
  const stepEvents = events.filter(
    (one) =>
      one.seq >= from &&
      one.seq < to &&
      one.kind !== 'instance' &&
      one.kind !== 'agent' &&
      !isPageEvent(one) &&
      !('found' in one && one.found),
  );
  const expectation = expectationFor(event, stepEvents, edit, actualsOf(plan, index, run));
  const byName =
    'result' in expectation && !(event === stepEvents[0] && isAnswered(stepAt(plan, index).step));
  return changeExpectation(plan, index, laneOf(event.path), run, adding(expectation, edit.absent), byName);
}

export function expectLink(plan: Plan, edit: ExpectedLink, run: FinishedRun): TextEdits {
  const part = partOf(edit.value, edit.path, actualsOf(plan, edit.step, run)) as Json;
  const expectation = { [edit.own ? 'ownLinks' : 'links']: { [escapeReferences(edit.name)]: part } };
  return changeExpectation(plan, edit.step, edit.lane, run, adding(expectation, edit.absent));
}
