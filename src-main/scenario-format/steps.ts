// What a step is about.
import { agentNameOf } from '../common/agent-lanes.js';
import { toList } from '../common/collections.js';
import { getAt } from '../common/json/json-pointer.js';
import { truncate } from '../common/text/words.js';
import type { Path } from '../diagnostics/source.js';
import { laneOf, pathOf } from '../framework/paths.js';
import type { Json } from '../protocol/values.js';
import { VERB_FACTS, VERBS, type Expectation, type Step, type Verb } from './definition.js';

export function verbsOf(step: Step): Verb[] {
  return VERBS.filter((verb) => step[verb] !== undefined);
}

/** Whether it does something to the story. A check, or a step with only expectations, does not. */
export function acts(step: Step): boolean {
  return verbsOf(step).some((verb) => verb !== 'check');
}

/** Whether a module's handler answers it. */
export function isAnswered(step: Step): boolean {
  return verbsOf(step).some((verb) => VERB_FACTS[verb].isAnswered);
}

export function expectationsOf(step: Step): Expectation[] {
  return toList(step.expect ?? []);
}

/** Each with its place in the file. */
export function expectationsWithPaths(step: Step, index: number): [Expectation, Path][] {
  return expectationsOf(step).map((expectation, position) => [
    expectation,
    ['steps', index, 'expect', ...(Array.isArray(step.expect) ? [position] : [])],
  ]);
}

/** Whether a key such as `tap.on` names an instance or a control. A wildcard may stand for a part of such a name. */
export function isNamingKey(key: string): boolean {
  if (/^(?:\w+\.within(?:\.\d*)?|sizes\.\d*\.in)$/.test(key)) return true;
  return Object.values(VERB_FACTS).some(({ instance, control }) => key === instance || key === control);
}

/** The texts by which a step says what holds its control in a page. */
export function holdersOf({ tap, type, press, hover, scroll }: Step): string[] {
  return toList((tap ?? type ?? press ?? hover ?? scroll)?.within ?? []);
}

/** The instance or the control that a step names. For `add`, that instance is the sender. */
export function namedBy(step: Step, what: 'instance' | 'control'): string | undefined {
  const key = verbsOf(step).map((verb) => VERB_FACTS[verb][what])[0];
  return key === undefined ? undefined : (getAt(step as Json, key.split('.')) as string | undefined);
}

/** The lane that a step acts on, if it acts on one. `named` is the instance that it names. */
export function subjectOf(step: Step, named = namedBy(step, 'instance')): string | undefined {
  if (step.add && agentNameOf(String(step.add.name)) !== undefined) return laneOf([step.add.name]);
  return step.add ? laneOf([...pathOf(named ?? ''), step.add.name]) : named;
}

/** For each step, the lane that its expectations are about unless they name one. */
export function subjectsOf(steps: Step[]): (string | undefined)[] {
  let subject: string | undefined;
  return steps.map((step) => {
    if (acts(step)) subject = subjectOf(step);
    return subject;
  });
}

/** Whether the step expects to fail. With `wait: false`, any step before the next action may say so. */
export function expectsFailure(steps: Step[], index: number): boolean {
  const step = steps[index] ?? {};
  const later = step.wait === false ? steps.slice(index + 1) : [];
  const nextAction = later.findIndex(acts);
  const lane = subjectOf(step);
  return [step, ...later.slice(0, nextAction < 0 ? undefined : nextAction)]
    .flatMap(expectationsOf)
    .some(({ instance = lane, fails }) => fails && instance === lane);
}

/**
 * The first step, from `index` on, after which a run can pause. A step with `wait: false` overlaps the next action, and
 * a pause between the two would remove that overlap. A manual check between them waits for a person anyway.
 */
export function endOfOverlap(steps: Step[], index: number): number {
  let end = index;
  let isOverlapping = false;
  for (const [position, step] of steps.entries()) {
    if (position > end && !isOverlapping) break;
    if (acts(step)) end = Math.max(end, position);
    if (verbsOf(step).length > 0) isOverlapping = acts(step) && step.wait === false;
  }
  return end;
}

export function describeExpectation({ instance, ...expected }: Expectation): string {
  const parts = Object.entries(expected).map(
    ([key, value]) => `${key} ${truncate(typeof value === 'string' ? value : JSON.stringify(value), 400)}`,
  );
  return `${instance === undefined ? '' : `${instance}: `}${parts.join(', ')}`;
}
