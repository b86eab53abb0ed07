import type { Result } from '../../protocol/methods/index.js';
import type { Plan } from '../../scenario-format/plan.js';
import { referencesIn, stringsIn } from '../../scenario-format/variables.js';

type LoosenedValue = Result<'scenario.update'>['loosened'][number];

function valuesWithReferences({ steps }: Plan): LoosenedValue[] {
  return steps.flatMap((planned, step) =>
    stringsIn(planned.step)
      .filter(({ text }) => referencesIn(text).length > 0)
      .map(({ text, path }) => ({ step, path: [...path], text })),
  );
}

/** The values of the steps that have changed, and now hold a wildcard or a variable. */
export function loosenedValues(before: Plan, after: Plan): LoosenedValue[] {
  const old = new Set(valuesWithReferences(before).map((value) => JSON.stringify(value)));
  return valuesWithReferences(after).filter((value) => !old.has(JSON.stringify(value)));
}
