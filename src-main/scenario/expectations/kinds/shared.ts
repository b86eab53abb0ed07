import type { Expectation, ExpectationKey } from '../../../scenario-format/definition.js';
import { expectedValue } from '../../../scenario-format/wildcards.js';
import type { Phrase, ReadScope, ReviseContext } from '../kind.js';

/** For a value that may hold variables and wildcards anywhere. */
export function readValue<Expected>(written: Expected, { variables, saved }: ReadScope): Expected {
  return expectedValue(written, variables, saved) as Expected;
}

/** "shows", or under `not`, "must not show". */
export function does(verb: string, isDenied: boolean, present = `${verb}s`): string {
  return isDenied ? `must not ${verb}` : present;
}

/** The outcome, the module and the process make one phrase, as in "is reused as maps, in the same process". */
export function describeIdentity({ outcome, module, process }: Expectation): Phrase[] {
  const asModule = module ? ` ${outcome === 'replaced' ? 'by' : 'as'} ${module}` : '';
  const parts = [
    outcome ? `is ${outcome}${asModule}` : module && `is ${module}`,
    process && `${outcome || module ? 'in' : 'runs in'} ${process === 'same' ? 'the same' : 'a new'} process`,
  ];
  return [{ keys: [['outcome'], ['module'], ['process']], words: parts.filter(Boolean).join(', ') }];
}

/** For a value that no wildcard can stand in. */
export function replaceWithActual(
  key: ExpectationKey,
): (written: unknown, context: ReviseContext) => Expectation {
  return (written, { actual, revising }) => {
    revising.changes.push(JSON.stringify([key, written, actual]));
    return revising.mode === 'accept' ? { [key]: actual } : {};
  };
}
