import type { WrittenScenario } from './definition.js';
import { isSecretReference } from './secret-references.js';
import { expectationsOf } from './steps.js';
import { ANY, referencesIn, stringsIn, wildcardOf } from './variables.js';

const EXPECTED_IN_VERSION_1 =
  'instance outcome module process state fails result intents links ownLinks text log'.split(' ');

function needsVersion2({ tags, rows, steps = [] }: Partial<WrittenScenario>): boolean {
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

/** The version to write for a scenario: at least `least`, and the lowest whose readers would take all of it. */
export function versionFor(scenario: Partial<WrittenScenario>, least = 2): number {
  const expectsOfPages = scenario.steps
    ?.flatMap(expectationsOf)
    .some(({ briefly, taps, not }) => briefly ?? taps ?? not?.taps);
  if (
    scenario.profile ||
    scenario.drawPages ||
    expectsOfPages ||
    referencesIn(scenario).some(isSecretReference)
  )
    return Math.max(least, 3);
  return least < 2 && needsVersion2(scenario) ? 2 : least;
}

export function withVersion(scenario: Omit<WrittenScenario, 'version'>): WrittenScenario {
  return { version: versionFor(scenario), ...scenario };
}
