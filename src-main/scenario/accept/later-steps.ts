// What a revision of one step means for those after it.
import { escapeRegExp } from '../../common/text/regexp.js';
import type { Step } from '../../scenario-format/definition.js';
import { expectationsOf, namedBy } from '../../scenario-format/steps.js';
import { mapLeaves, withSavedVariables } from '../../scenario-format/variables.js';
import { canMean } from '../../scenario-format/wildcards.js';

/** A shorter value turns up in other steps by chance. */
const SHORTEST_GENERATED = 3;

const standingAlone = (text: string): RegExp =>
  new RegExp(`(?<![\\p{L}\\p{N}$])${escapeRegExp(text)}(?![\\p{L}\\p{N}])`, 'gu');

/** Whether the steps send a generated value back, or name an instance by it, so that a variable like it would serve. */
export function needs(steps: Step[], value: string | number): boolean {
  const text = String(value);
  const leaves: unknown[] = [];
  for (const step of steps) {
    const action = { ...step, expect: null, title: null, check: null };
    mapLeaves([action, expectationsOf(step).map(({ instance }) => instance)], (leaf) => leaves.push(leaf));
  }
  if (text.length < SHORTEST_GENERATED || (typeof value === 'string' && leaves.includes(Number(text))))
    return false;
  return leaves.some(
    (leaf) => leaf === value || (typeof leaf === 'string' && standingAlone(text).test(leaf)),
  );
}

export function withVariable(step: Step, value: string | number, name: string): Step {
  const reference = `\${${name}}`;
  return mapLeaves(step, (leaf) => {
    if (leaf === value) return reference;
    if (typeof leaf === 'string') return leaf.replace(standingAlone(String(value)), () => reference);
    return leaf;
  }) as Step;
}

/** A step that taps a control of `lane` by its old label, by the new one. */
export function withLabel(step: Step, lane: string, before: string, after: string): Step {
  const { tap, type, press, hover } = step;
  const old = withSavedVariables(before);
  if (namedBy(step, 'control') !== old || !canMean(namedBy(step, 'instance'), lane)) return step;
  const present = withSavedVariables(after);
  if (tap && tap.page === undefined) return { ...step, tap: { ...tap, on: present } };
  if (press) return { ...step, press: { ...press, on: present } };
  if (hover) return { ...step, hover: { ...hover, on: present } };
  return type ? { ...step, type: { ...type, into: present } } : step;
}
