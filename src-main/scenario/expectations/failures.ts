import type { Mismatch } from '../../protocol/schemas/scenarios.js';
import type { ExpectationMismatch } from './expectations.js';

/** Past these, the rest are consequences. */
const MOST_OTHERS = 20;

/** A status, a state, a pattern and what must not be so are rules that someone set, not values that were seen. */
const VALUES = new Set([
  'outcome',
  'module',
  'process',
  'result',
  'intents',
  'links',
  'ownLinks',
  'pages',
  'view',
  'text',
  'line',
  'log',
]);

/** Whether what came could be written in the place of what was expected. */
export function isAcceptable({ key = [], actual, doubt }: ExpectationMismatch): boolean {
  return VALUES.has(String(key[0])) && actual !== undefined && !doubt;
}

/** A step's failure. A crash or an error comes first, since the wrong values follow from it. */
export function failureFrom(findings: ExpectationMismatch[], fault: Mismatch | null): Mismatch | null {
  const [first, ...others] = [...(fault ? [fault] : []), ...findings].map(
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
    acceptable: (!fault && findings.every(isAcceptable)) || undefined,
  };
}
