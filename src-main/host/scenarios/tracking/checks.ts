// Follows manual checks through edits: a check may be retitled or moved, and so may the steps around it.
import type { Plan } from '../../../scenario-format/plan.js';
import type { StoredReport } from '../../../store/results.js';
import type { CheckOutline } from '../../../store/tracked-files.js';
import { checkMark, shortHash, stepHashes } from '../fingerprints.js';
import { likenessOf, pairUp, type Rule } from './pair-up.js';

type Marks = StoredReport['marks'];
type CheckRule = Rule<CheckOutline, CheckOutline>;

/** `checks` has an item for each step, which is undefined unless the step is a check. */
export function outlineChecks(
  marks: Marks,
  checks: (Pick<CheckOutline, 'title' | 'given'> | undefined)[],
): CheckOutline[] {
  const outlines: CheckOutline[] = [];
  let previous = '';
  let adjacent: CheckOutline[] = [];
  for (const [step, [mark]] of marks.entries()) {
    const check = checks[step];
    if (check) {
      const outline = { ...check, step, mark, previous, next: '' };
      outlines.push(outline);
      adjacent.push(outline);
    } else {
      for (const outline of adjacent) outline.next = mark;
      adjacent = [];
      previous = mark;
    }
  }
  return outlines;
}

export function checksIn(plan: Plan): CheckOutline[] {
  const checks = plan.steps.map(({ step: { check, title = check }, scopes }) =>
    check === undefined
      ? undefined
      : { title: String(title), given: shortHash(scopes.map(({ given }) => given)) },
  );
  return outlineChecks(stepHashes(plan), checks);
}

const cache = new WeakMap<CheckOutline, Set<string>>();

function wordsOf(check: CheckOutline): Set<string> {
  const words = cache.get(check) ?? new Set(check.title.toLowerCase().match(/[\p{L}\p{N}]+/gu));
  cache.set(check, words);
  return words;
}

const titleLikeness = (old: CheckOutline, check: CheckOutline): number =>
  old.step === null ? 0 : likenessOf(wordsOf(old), wordsOf(check));
const hasSameNeighbour = (old: CheckOutline, check: CheckOutline): boolean =>
  old.previous === check.previous || old.next === check.next;

const same =
  (...keys: (keyof CheckOutline)[]): CheckRule =>
  (old, check) =>
    old.step !== null && keys.every((key) => old[key] === check[key]);

const RULES: CheckRule[] = [
  same('mark', 'given', 'previous', 'next'),
  same('mark', 'given', 'previous'),
  same('mark', 'given', 'next'),
  same('mark', 'given'),
  same('mark', 'previous'),
  same('mark'),
  // A deleted check has come back, by an undo or with another branch.
  (old, check) => old.mark === check.mark && old.previous === check.previous,
  (old, check) => old.mark === check.mark && old.given === check.given,
  // The rest find a check that has been retitled.
  { likeness: (old, check) => (hasSameNeighbour(old, check) ? titleLikeness(old, check) : 0) },
  same('previous', 'next'),
  same('previous'),
  same('next'),
  { likeness: titleLikeness },
];

/** The `known` checks as they now are, each at its old index, and then the new ones. */
export function followChecks(known: CheckOutline[], present: CheckOutline[]): CheckOutline[] {
  const inOrder = [...known].sort((a, b) => (a.step ?? 0) - (b.step ?? 0));
  const steps = (checks: CheckOutline[]): string => checks.flatMap(({ step }) => step ?? []).join();
  // Of two checks that were alike, the one that is not retitled is known by its place.
  const byPlace =
    steps(inOrder) === steps(present) ? [same('mark', 'given', 'previous', 'next', 'step')] : [];
  const pairs = pairUp(inOrder, present, [...byPlace, ...RULES]);
  const successors = new Map([...pairs].map(([check, old]) => [old, check]));
  return [
    ...known.map((old) => successors.get(old) ?? { ...old, step: null }),
    ...present.filter((check) => !pairs.has(check)),
  ];
}

/** The number of the check in each step that has one. */
export function checkNumbers(checks: CheckOutline[]): Map<number, number> {
  return new Map(checks.flatMap(({ step }, number) => (step === null ? [] : [[step, number] as const])));
}

/** Marks each check by its number, which no edit changes. */
export function withCheckNumbers(marks: Marks, checks: CheckOutline[]): Marks {
  const numbers = checkNumbers(checks);
  return marks.map(([action, expected], step) => {
    const number = numbers.get(step);
    return [number === undefined ? action : checkMark(number), expected];
  });
}
