// What a revision of one step means for those after it.
import { matches } from '../../automation/match.js';
import { escapeRegExp } from '../../common/text/regexp.js';
import { isObject } from '../../protocol/values.js';
import type { Step } from '../../scenario-format/definition.js';
import { expectationsOf } from '../../scenario-format/steps.js';
import { ANY, REFERENCE, wildcardOf } from '../../scenario-format/variables.js';
import { expectedText } from '../../scenario-format/wildcards.js';

/** A shorter value turns up in other steps by chance. */
const SHORTEST_GENERATED = 3;

function mapLeaves(value: unknown, change: (leaf: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => mapLeaves(item, change));
  if (!isObject(value)) return change(value);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapLeaves(item, change)]));
}

const standingAlone = (text: string): RegExp =>
  new RegExp(`(?<![\\p{L}\\p{N}$])${escapeRegExp(text)}(?![\\p{L}\\p{N}])`, 'gu');

/** Whether the steps send a generated value back, or name an instance by it, so that a variable like it would serve. */
export function needs(steps: Step[], value: string | number): boolean {
  const text = String(value);
  const leaves: unknown[] = [];
  for (const step of steps)
    mapLeaves(
      [
        { ...step, expect: null, title: null, check: null },
        expectationsOf(step).map(({ instance }) => instance),
      ],
      (leaf) => leaves.push(leaf),
    );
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
  const { tap, type } = step;
  const where = (tap ?? type)?.in.replace(REFERENCE, () => ANY);
  if (where === undefined || !matches(expectedText(where, new Map()), lane)) return step;
  const asUsed = (text: string): string =>
    text.replace(REFERENCE, (written, name: string | undefined) => {
      const saves = wildcardOf(name ?? '')?.saves;
      return saves === undefined ? written : `\${${saves}}`;
    });
  if (tap?.on === asUsed(before) && tap.page === undefined)
    return { ...step, tap: { ...tap, on: asUsed(after) } };
  return type?.into === asUsed(before) ? { ...step, type: { ...type, into: asUsed(after) } } : step;
}
