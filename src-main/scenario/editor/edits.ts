// What each edit that a console can ask for does to a scenario's files.
import { append } from '../../common/collections.js';
import type { Path } from '../../diagnostics/source.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { ScenarioEdit } from '../../protocol/schemas/scenario-edits.js';
import { isObject } from '../../protocol/values.js';
import type { Expectation, Step } from '../../scenario-format/definition.js';
import type { ScenarioText, TextEdits } from '../../scenario-format/editor/scenario-text.js';
import type { Plan, PlannedStep } from '../../scenario-format/plan.js';
import { expectationsOf, verbsOf } from '../../scenario-format/steps.js';
import { savedBy } from '../../scenario-format/variable-checks.js';
import { escapeReferences, referencesIn } from '../../scenario-format/variables.js';
import { sentencesOf } from '../expectations/sentences.js';

const editOf = (file: string, change: (text: ScenarioText) => void): TextEdits => new Map([[file, [change]]]);

export function stepAt({ steps, name }: Plan, index: number): PlannedStep {
  const planned = steps[index];
  if (planned) return planned;
  throw invalidCommand(`"${name}" has no step ${index + 1}.`);
}

export function insertAfter(plan: Plan, index: number, steps: Step[]): TextEdits {
  const place = index < 0 ? 0 : stepAt(plan, index).top + 1;
  return editOf(plan.file, (text) => text.insertSteps(place, steps));
}

/** Inserts recorded steps, and adds the stubs that they need to those of the file. */
export function insertRecorded(plan: Plan, index: number, steps: Step[], stubs: Plan['stubs']): TextEdits {
  const edits = insertAfter(plan, index, steps);
  for (const [name, stub] of Object.entries(stubs))
    append(edits, plan.file, (text) => text.set(['stubs', name], stub));
  return edits;
}

/** A step that is left with no action and no expectation is removed. */
export function withExpectations({ file, index, step }: PlannedStep, expectations: Expectation[]): TextEdits {
  const [only, second] = expectations;
  if (!only && verbsOf(step).length === 0) return editOf(file, (text) => text.removeStep(index));
  const isList = second !== undefined || (only !== undefined && Array.isArray(step.expect));
  return editOf(file, (text) => text.set(['steps', index, 'expect'], isList ? expectations : only));
}

/** A value without the part at a path, and without whatever that leaves empty. */
function without(value: unknown, [step, ...rest]: Path): unknown {
  if (step === undefined || typeof value !== 'object' || value === null) return undefined;
  const parts = Object.entries(value).flatMap(([key, item]): [string, unknown][] => {
    const kept: unknown = key === String(step) ? without(item, rest) : item;
    return kept === undefined ? [] : [[key, kept]];
  });
  if (parts.length === 0) return undefined;
  if (Array.isArray(value)) return parts.map(([, item]) => item);
  return Object.fromEntries(parts);
}

function withoutSentence(planned: PlannedStep, claim: number): TextEdits {
  const sentence = sentencesOf(planned.step, undefined)[claim];
  if (!sentence) throw invalidCommand(`That step has no expectation ${claim + 1}.`);
  const expectations = expectationsOf(planned.step).flatMap((expectation, position) => {
    const kept: unknown =
      position === sentence.position ? sentence.keys.reduce(without, expectation as unknown) : expectation;
    return isObject(kept) && Object.keys(kept).some((key) => key !== 'instance') ? [kept as Expectation] : [];
  });
  return withExpectations(planned, expectations);
}

function requireUnneeded({ steps }: Plan, top: number): void {
  const saved = steps.flatMap((planned) => (planned.top === top ? savedBy(planned.step) : []));
  const isOnlyFromThere = (name: string): boolean =>
    saved.includes(name) && steps.every((other) => other.top === top || !savedBy(other.step).includes(name));
  const user = steps.findIndex(
    (planned) => planned.top > top && referencesIn(planned.step).some(isOnlyFromThere),
  );
  if (user >= 0)
    throw invalidCommand(`That step stays, because step ${user + 1} uses a value that it saves.`);
}

/** An included step is moved and deleted with the others of its file, and otherwise changed where it is written. */
export function editsFor(
  plan: Plan,
  edit: Exclude<ScenarioEdit, { kind: 'text' | 'value' | 'link' | 'recorded' }>,
): TextEdits {
  if (edit.kind === 'tags')
    return editOf(plan.file, (text) => text.set(['tags'], edit.tags.length > 0 ? edit.tags : undefined));
  const planned = stepAt(plan, edit.step);
  const { file, index, top, step } = planned;
  switch (edit.kind) {
    case 'title': {
      const key = step.check !== undefined && step.title === undefined ? 'check' : 'title';
      return editOf(file, (text) =>
        text.set(
          ['steps', index, key],
          escapeReferences(edit.title) || (key === 'check' ? step.check : undefined),
        ),
      );
    }
    case 'move':
      return editOf(plan.file, (text) => text.moveStep(top, stepAt(plan, edit.to).top));
    case 'delete':
      requireUnneeded(plan, top);
      return editOf(plan.file, (text) => text.removeStep(top));
    case 'check':
      return insertAfter(plan, edit.step, [{ check: escapeReferences(edit.text) }]);
    case 'unexpect':
      return withoutSentence(planned, edit.claim);
  }
}
