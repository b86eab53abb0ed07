// Names that are allowed, but that would let a scenario pass without checking what it seems to.
import { lookalikeOf } from '../../common/nearest.js';
import { quote } from '../../common/words.js';
import type { Reporter } from '../../manifest/text/reporter.js';
import type { WrittenScenario } from './definition.js';
import { expectationsOf, expectationsWithPaths, subjectOf } from './steps.js';
import { referencesIn } from './variables.js';

export function checkLikelySlips(scenario: WrittenScenario, reporter: Reporter): void {
  checkColumns(scenario, reporter);
  checkAbsences(scenario, reporter);
}

/** With a misspelt column, the row runs on the variable's default. */
function checkColumns(
  { variables = {}, rows = [], stubs, steps }: WrittenScenario,
  reporter: Reporter,
): void {
  const used = new Set([...referencesIn([stubs, steps]), ...Object.keys(variables)]);
  rows.forEach((row, index) => {
    const unset = Object.keys(variables).filter((name) => !Object.hasOwn(row, name));
    for (const column of Object.keys(row).filter((name) => !used.has(name))) {
      const meant = lookalikeOf(column, unset);
      if (meant !== undefined)
        reporter.atKey(
          'likely-slip',
          ['rows', index, column],
          `No step uses ${quote(column)}, and this row leaves ${quote(meant)} at its default. Did you mean that?`,
        );
    }
  });
}

/** A misspelt instance is always absent. */
function checkAbsences({ steps }: WrittenScenario, reporter: Reporter): void {
  const present = new Set(
    steps
      .flatMap((step) => [
        subjectOf(step) ?? [],
        expectationsOf(step).flatMap(({ instance, state }) => (state === 'absent' ? [] : (instance ?? []))),
      ])
      .flat(),
  );
  for (const [{ instance, state }, path] of steps.flatMap(expectationsWithPaths)) {
    if (state !== 'absent' || instance === undefined || present.has(instance)) continue;
    const meant =
      [...present].find((lane) => lane.endsWith(`/${instance}`)) ?? lookalikeOf(instance, [...present]);
    if (meant !== undefined)
      reporter.atValue(
        'likely-slip',
        [...path, 'instance'],
        `No other step names ${quote(instance)}, so it may always be absent. Did you mean ${quote(meant)}?`,
      );
  }
}
