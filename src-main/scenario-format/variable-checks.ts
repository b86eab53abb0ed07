import { didYouMean } from '../common/text/nearest.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Path } from '../diagnostics/source.js';
import type { Step, WrittenScenario } from './definition.js';
import { isNamingKey } from './steps.js';
import { referencesIn, stringsIn, wildcardOf } from './variables.js';

const PATTERN = /^expect\.(?:\d+\.)?(?:not\.)?pattern\b/;
const DENIED = /^expect\.(?:\d+\.)?not\./;

/** The variables that a step gives to those after it. */
export function savedBy({ entity, expect }: Step): string[] {
  return [
    ...(entity ? [entity.name] : []),
    ...referencesIn(expect).flatMap((name) => wildcardOf(name)?.saves ?? []),
  ];
}

function whyNoWildcard(place: string, saves: boolean): string | undefined {
  if (place.startsWith('expect.') && !PATTERN.test(place))
    return saves && DENIED.test(place) ? 'Nothing can be saved from what must not be so.' : undefined;
  return isNamingKey(place) && !saves ? undefined : 'This wildcard belongs in an expected value or text.';
}

/** Reports each use of a variable before it is defined. `included` gives the steps that a step includes. */
export function checkVariables(
  { variables = {}, rows = [], stubs, steps }: WrittenScenario,
  reporter: Reporter,
  included: (index: number) => Step[] = () => [],
): void {
  const defined = new Set([variables, ...rows].flatMap(Object.keys));
  const columns = [...defined].filter((name) => !Object.hasOwn(variables, name));
  rows.forEach((row, index) => {
    for (const name of columns.filter((column) => !Object.hasOwn(row, column)))
      reporter.atKey(
        'unknown-variable',
        ['rows', index],
        `This row has no "${name}", which another has. Add it, or give it a default under "variables".`,
      );
  });

  const check = (value: unknown, base: Path): void => {
    for (const { text, path } of stringsIn(value))
      for (const name of referencesIn(text).filter((reference) => !defined.has(reference))) {
        const wildcard = wildcardOf(name);
        const hint = wildcard ? whyNoWildcard(path.join('.'), wildcard.saves !== undefined) : '';
        if (hint !== undefined)
          reporter.atValue(
            'unknown-variable',
            [...base, ...path],
            `There is no variable "${name}" here.${hint ? ` ${hint}` : didYouMean(name, defined)}`,
          );
      }
  };
  check(stubs, ['stubs']);
  steps.forEach((step, index) => {
    check(step, ['steps', index]);
    for (const name of [step, ...included(index)].flatMap(savedBy)) defined.add(name);
  });
}
