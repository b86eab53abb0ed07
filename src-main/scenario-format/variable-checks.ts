import { didYouMean } from '../common/text/nearest.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Path } from '../diagnostics/source.js';
import type { Step, WrittenScenario } from './definition.js';
import { expressionOf, isSecretReference } from './secret-references.js';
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
  { variables = {}, rows = [], stubs, profile, steps }: WrittenScenario,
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
      for (const name of referencesIn(text).filter(
        (reference) => !defined.has(reference) && !isSecretReference(reference),
      )) {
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
  check(profile, ['profile']);
  steps.forEach((step, index) => {
    check(step, ['steps', index]);
    for (const name of [step, ...included(index)].flatMap(savedBy)) defined.add(name);
  });
}

/** Reports each `${env.NAME}` whose name is not among the secrets of the settings. */
export function checkSecrets(scenario: WrittenScenario, secrets: string[], reporter: Reporter): void {
  const own = new Set([scenario.variables ?? {}, ...(scenario.rows ?? [])].flatMap(Object.keys));
  const { variables, rows, stubs, profile, steps } = scenario;
  for (const { text, path } of stringsIn({ variables, rows, stubs, profile, steps }))
    for (const reference of referencesIn(text).filter((one) => isSecretReference(one) && !own.has(one))) {
      const [name = ''] = expressionOf(reference).split(':');
      const message = `${name} is not among the "secrets" of storyscope.json.${didYouMean(name, secrets) || ' Add it there.'}`;
      if (!secrets.includes(name)) reporter.atValue('unknown-variable', path, message);
    }
}
