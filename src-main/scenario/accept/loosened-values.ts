import type { Result } from '../../protocol/methods/index.js';
import type { Plan } from '../../scenario-format/plan.js';
import { mapStrings, referencesIn } from '../../scenario-format/variables.js';

type LoosenedValue = Result<'scenario.update'>['loosened'][number];

function valuesWithReferences({ steps }: Plan): LoosenedValue[] {
  const found: LoosenedValue[] = [];
  for (const [step, planned] of steps.entries()) {
    mapStrings(planned.step, (text, path) => {
      if (referencesIn(text).length > 0) found.push({ step, path: [...path], text });
    });
  }
  return found;
}

/** The values of the steps that have changed, and now hold a wildcard or a variable. */
export function loosenedValues(before: Plan, after: Plan): LoosenedValue[] {
  const old = new Set(valuesWithReferences(before).map((value) => JSON.stringify(value)));
  return valuesWithReferences(after).filter((value) => !old.has(JSON.stringify(value)));
}
