import type { Mismatch } from '../../protocol/schemas/scenarios.js';
import type { ExpectationMismatch } from './expectations.js';
import { isExpectationKey, kindOfExpectation } from './kinds/index.js';

/** More mismatches than this are probably consequences of the first ones. */
const MOST_OTHERS = 20;

/** Why what came could not be written in the place of what was expected. Undefined if it could. */
export function whyNotRevisable({ key = [], actual, doubt }: ExpectationMismatch): string | undefined {
  const [kind] = key;
  if (!isExpectationKey(kind) || kindOfExpectation(kind).revise === null)
    return `"${kind}" is a rule that only a person changes`;
  return actual === undefined || doubt ? `there is nothing to put in the place of its "${kind}"` : undefined;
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
    acceptable: (!fault && !mismatches.some(whyNotRevisable)) || undefined,
  };
}
