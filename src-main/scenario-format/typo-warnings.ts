// Warns of likely typos that would let a scenario pass without checking what it should.
import { lookalikeOf } from '../common/text/nearest.js';
import { quote } from '../common/text/words.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { WrittenScenario } from './definition.js';
import { expectationsWithPaths, subjectOf } from './steps.js';
import { referencesIn } from './variables.js';

/** With a misspelt column, the row runs on the variable's default. */
export function checkColumns(
  { variables = {}, rows, stubs, steps }: WrittenScenario,
  reporter: Reporter,
): void {
  if (!rows) return;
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
export function checkAbsences({ steps }: WrittenScenario, reporter: Reporter): void {
  const expectations = steps.flatMap(expectationsWithPaths);
  const present = [
    ...steps.flatMap((step) => subjectOf(step) ?? []),
    ...expectations.flatMap(([{ instance, state }]) => (state === 'absent' ? [] : (instance ?? []))),
  ];
  for (const [{ instance, state }, path] of expectations) {
    if (state !== 'absent' || instance === undefined || present.includes(instance)) continue;
    const meant = present.find((lane) => lane.endsWith(`/${instance}`)) ?? lookalikeOf(instance, present);
    if (meant !== undefined)
      reporter.atValue(
        'likely-slip',
        [...path, 'instance'],
        `No other step names ${quote(instance)}, so it may always be absent. Did you mean ${quote(meant)}?`,
      );
  }
}
