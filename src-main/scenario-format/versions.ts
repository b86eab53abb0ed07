import type { WrittenScenario } from './definition.js';
import { expectationsOf } from './steps.js';
import { ANY, mapStrings, referencesIn, wildcardOf } from './variables.js';

/** Whether a scenario has anything that a reader of version 1 would refuse. */
export function needsVersion2({ tags, rows, steps = [] }: Partial<WrittenScenario>): boolean {
  let hasGaps = false;
  mapStrings(steps, (text, path) => {
    hasGaps ||= !(text === ANY && path[1] === 'expect') && referencesIn(text).some(wildcardOf);
  });
  const keys = steps.flatMap((step) => [
    step.include,
    (step.tap ?? step.type)?.nth,
    (step.tap ?? step.type)?.optional,
    ...expectationsOf(step).flatMap(({ view, line, pattern, not, sound, answered }) => [
      view,
      line,
      pattern,
      not,
      sound,
      answered,
    ]),
  ]);
  return hasGaps || [tags, rows, ...keys].some((given) => given !== undefined);
}
