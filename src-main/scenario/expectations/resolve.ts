import type { Json } from '../../protocol/values.js';
import type { Expectation, ExpectationKey } from '../../scenario-format/definition.js';
import { substitute } from '../../scenario-format/variables.js';
import type { Variables } from '../../scenario-format/wildcards.js';
import type { Written } from './kind.js';
import { EXPECTATION_KEYS, kindOfExpectation, type Expected } from './kinds/index.js';

/** An expectation with its variables put in. Unlike a file, a test can put a RegExp or a matcher in the place of any value. */
export type ResolvedExpectation = { [Key in ExpectationKey]?: Expected<Key> } & {
  instance?: string;
  not?: ResolvedExpectation;
};

/** What its wildcards save goes to `saved` as they match. */
export function resolveExpectation(
  written: Expectation,
  variables: Variables,
  saved = new Map<string, Json>(),
): ResolvedExpectation {
  const read = <Key extends ExpectationKey>(key: Key): [Key, Expected<Key>] => [
    key,
    kindOfExpectation(key).read(written[key] as Written<Key>, { variables, saved }),
  ];
  return {
    ...Object.fromEntries(keysIn(written).map(read)),
    instance: substitute(written.instance, variables),
    not: written.not && resolveExpectation(written.not, variables),
  };
}

/** The kinds that an expectation has, in the table's order. */
export function keysIn(expectation: { [Key in ExpectationKey]?: unknown }): ExpectationKey[] {
  return EXPECTATION_KEYS.filter((key) => expectation[key] !== undefined);
}
