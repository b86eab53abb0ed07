// The one walk that finds where two values differ: for the inspector, scenarios and comparing stories.
import type { ValuePath } from '../../protocol/places.js';
import { isObject, own } from '../../protocol/values.js';
import { sameJson } from '../json/same-json.js';

export interface Difference {
  path: ValuePath;
  /** Undefined where that side has nothing. */
  before: unknown;
  after: unknown;
}

export type Part = [step: string | number, before: unknown, after: unknown];

/** Says whether two values agree, or gives the parts on which that depends. */
export type Comparer = (before: unknown, after: unknown, path: Readonly<ValuePath>) => boolean | Part[];

/** Skips a shared end, so that an inserted or removed item does not make each later item differ. */
function itemsOf(before: unknown[], after: unknown[]): Part[] {
  const shorter = Math.min(before.length, after.length);
  let shared = 0;
  if (before.length !== after.length)
    while (shared < shorter && sameJson(before.at(-1 - shared), after.at(-1 - shared))) shared++;
  const a = before.slice(0, before.length - shared);
  const b = after.slice(0, after.length - shared);
  return Array.from({ length: Math.max(a.length, b.length) }, (_, index) => [index, a[index], b[index]]);
}

export const compareJson: Comparer = (before, after) => {
  if (Array.isArray(before) && Array.isArray(after)) return itemsOf(before, after);
  if (!isObject(before) || !isObject(after)) return before === after;
  const keys = new Set([...Object.keys(before), ...Object.keys(after)]);
  return [...keys].map((key) => [key, own(before, key), own(after, key)]);
};

export function* differencesBetween(
  before: unknown,
  after: unknown,
  compare = compareJson,
  path: ValuePath = [],
): Generator<Difference, undefined> {
  const verdict = compare(before, after, path);
  if (verdict === false) yield { path, before, after };
  else if (verdict !== true)
    for (const [step, a, b] of verdict) yield* differencesBetween(a, b, compare, [...path, step]);
}
