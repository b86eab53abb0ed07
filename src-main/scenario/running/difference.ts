import { isObject, own } from '../../protocol/values.js';
import { ANY } from '../reading/variables.js';

/**
 * Where a value first departs from what is expected of it, as a path such as `.end.name`; or undefined
 * if it does not. An object may have more keys than expected; a list must have the same length.
 */
export function firstDifference(expected: unknown, actual: unknown): string | undefined {
  if (expected === ANY) return actual === undefined ? '' : undefined;
  let members: [string, unknown, unknown][];
  if (Array.isArray(expected)) {
    if (!Array.isArray(actual) || actual.length !== expected.length) return '';
    members = expected.map((item, index) => [`[${index}]`, item, actual[index]]);
  } else if (isObject(expected)) {
    if (!isObject(actual)) return '';
    members = Object.entries(expected).flatMap(([key, item]) =>
      item === undefined ? [] : [[`.${key}`, item, own(actual, key)]],
    );
  } else {
    return expected === actual ? undefined : '';
  }
  for (const [step, wanted, found] of members) {
    const rest = firstDifference(wanted, found);
    if (rest !== undefined) return step + rest;
  }
  return undefined;
}
