// What a step is about, and how it reads.
import { toList } from '../common/collections.js';
import { quote, truncate } from '../common/text/words.js';
import type { Path } from '../diagnostics/source.js';
import { laneOf, pathOf } from '../framework/paths.js';
import { valuesOf } from '../framework/value-words.js';
import { VERBS, type Expectation, type Step } from './definition.js';

export function verbsOf(step: Step): typeof VERBS {
  return VERBS.filter((verb) => step[verb] !== undefined);
}

/** Whether it does something to the story. Checks and lone expectations only look. */
export function acts(step: Step): boolean {
  return verbsOf(step).some((verb) => verb !== 'check');
}

/** Whether a module's handler answers it. */
export function isAnswered({ add, tap, type }: Step): boolean {
  return (add ?? tap ?? type) !== undefined;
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

/** The lane that a step acts on, if it acts on one. */
export function subjectOf({
  add,
  tap,
  type,
  setLink,
  remove,
  stop,
  restart,
  crash,
}: Step): string | undefined {
  return add
    ? laneOf([...pathOf(add.as ?? ''), add.name])
    : (tap?.in ?? type?.in ?? setLink?.of ?? remove ?? stop ?? restart ?? crash);
}

/** For each step, the lane that its expectations are about unless they name one. */
export function subjectsOf(steps: Step[]): (string | undefined)[] {
  let subject: string | undefined;
  return steps.map((step) => {
    if (acts(step)) subject = subjectOf(step);
    return subject;
  });
}

/** Whether a step's failure is expected: by itself or, after `wait: false`, by a step that follows and only looks. */
export function expectsFailure(steps: Step[], index: number): boolean {
  const step = steps[index] ?? {};
  const later = step.wait === false ? steps.slice(index + 1) : [];
  const nextAction = later.findIndex(acts);
  const lane = subjectOf(step);
  return [step, ...later.slice(0, nextAction < 0 ? undefined : nextAction)]
    .flatMap(expectationsOf)
    .some(({ instance = lane, fails }) => fails && instance === lane);
}

export function titleOf(step: Step): string {
  const { title, add, tap, type, setLink, entity, story, check } = step;
  const [verb] = verbsOf(step);
  if (title ?? check) return title ?? check ?? '';
  if (add)
    return [`Add ${subjectOf(step)}: ${add.action ?? add.handler}`, valuesOf(add)]
      .filter(Boolean)
      .join(' · ');
  if (tap) return `Tap ${quote(String(tap.on))}${tap.nth ? ` (number ${tap.nth})` : ''} in ${tap.in}`;
  if (type) return `Type ${quote(String(type.text))} into ${quote(String(type.into))} in ${type.in}`;
  if (setLink) return `Set the link ${quote(setLink.name)} of ${setLink.of}`;
  if (entity) return `Create the entity ${entity.name}`;
  if (story) return story === 'stop' ? 'Stop the story' : 'Resume the story';
  return verb ? `${verb.charAt(0).toUpperCase()}${verb.slice(1)} ${subjectOf(step)}` : 'Expect';
}

export function describeExpectation({ instance, ...expected }: Expectation): string {
  const parts = Object.entries(expected).map(
    ([key, value]) => `${key} ${truncate(typeof value === 'string' ? value : JSON.stringify(value), 400)}`,
  );
  return `${instance === undefined ? '' : `${instance}: `}${parts.join(', ')}`;
}

/** The verb of a step that ends or restarts an instance. */
export function instanceVerbOf(step: Step): 'remove' | 'stop' | 'restart' | 'crash' {
  return (['remove', 'stop', 'restart'] as const).find((verb) => step[verb]) ?? 'crash';
}
