import type { Expectation, ExpectationKey } from '../../scenario-format/definition.js';
import type { ReviseContext, Written } from '../expectations/kind.js';
import { isExpectationKey, kindOfExpectation } from '../expectations/kinds/index.js';
import type { StepMismatch } from '../runner/step-judge.js';

/** The expectation with one mismatch changed to the actual value, as far as that is possible. */
export function reviseExpectation(
  written: Expectation,
  { key = [], actual }: StepMismatch,
  context: Omit<ReviseContext, 'part' | 'actual'>,
): Expectation {
  const [kind, part = ''] = key.map(String);
  const revise = <Key extends ExpectationKey>(one: Key): Expectation | undefined =>
    kindOfExpectation(one).revise?.(written[one] as Written<Key>, { ...context, part, actual });
  // An earlier revision may have put a whole view in the place of a text.
  return isExpectationKey(kind) && written[kind] !== undefined ? { ...written, ...revise(kind) } : written;
}
