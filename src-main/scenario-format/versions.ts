import type { WrittenScenario } from './definition.js';
import { expectationsOf } from './steps.js';
import { ANY, referencesIn, stringsIn, wildcardOf } from './variables.js';

const EXPECTED_IN_VERSION_1 =
  'instance outcome module process state fails result intents links ownLinks text log'.split(' ');

/** Whether a scenario has anything that a reader of version 1 would refuse. */
export function needsVersion2({ tags, rows, steps = [] }: Partial<WrittenScenario>): boolean {
  const hasGaps = stringsIn(steps).some(
    ({ text, path }) => !(text === ANY && path[1] === 'expect') && referencesIn(text).some(wildcardOf),
  );
  const keys = steps.flatMap((step) => [
    step.include,
    (step.tap ?? step.type)?.nth,
    (step.tap ?? step.type)?.optional,
    ...expectationsOf(step).flatMap((expectation) =>
      Object.entries(expectation).flatMap(([key, value]) =>
        EXPECTED_IN_VERSION_1.includes(key) ? [] : [value],
      ),
    ),
  ]);
  return hasGaps || [tags, rows, ...keys].some((given) => given !== undefined);
}
