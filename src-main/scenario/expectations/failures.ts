import type { Mismatch } from '../../protocol/schemas/scenarios.js';
import type { ExpectationMismatch } from './expectations.js';
import { isExpectationKey, kindOfExpectation } from './kinds/index.js';

/** More mismatches than this are probably consequences of the first ones. */
const MOST_OTHERS = 20;

/** Whether what came could be written in the place of what was expected. */
export function isAcceptable({ key = [], actual, doubt }: ExpectationMismatch): boolean {
  const [kind] = key;
  return isExpectationKey(kind) && kindOfExpectation(kind).revise !== null && actual !== undefined && !doubt;
}

/** A step's failure. A crash or an error comes first, since the wrong values follow from it. */
export function failureFrom(mismatches: ExpectationMismatch[], fault: Mismatch | null): Mismatch | null {
  const [first, ...others] = [...(fault ? [fault] : []), ...mismatches].map(
    ({ message, expected, actual, changes, lines, seq }) => ({
      message,
      expected,
      actual,
      changes,
      lines,
      seq,
    }),
  );
  if (!first) return null;
  return {
    ...first,
    others: others.length > 0 ? others.slice(0, MOST_OTHERS) : undefined,
    acceptable: (!fault && mismatches.every(isAcceptable)) || undefined,
  };
}
