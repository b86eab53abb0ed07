// The one comparison, for scenarios and Playwright's matchers alike.
import { differencesBetween, type Comparer, type Difference } from '../common/diff/value-diff.js';
import { toChanges } from '../framework/queries/changes.js';
import { invalidCommand } from '../protocol/errors.js';
import { placeBelow, type ValuePath } from '../protocol/places.js';
import type { Change } from '../protocol/schemas/stories.js';
import { isObject, own, type Json } from '../protocol/values.js';
import { ANY } from '../scenario-format/variables.js';

/** What `expect.any(Number)` and its kin are, in Playwright, Jest and Vitest. */
export interface AsymmetricMatcher {
  asymmetricMatch(actual: unknown): boolean;
}

/** Text, or a test of it. */
export type TextPattern = string | RegExp | AsymmetricMatcher;

/** A value that is expected, taken apart once so that comparing and describing it cannot disagree. */
type Pattern =
  | { kind: 'test'; passes(actual: unknown): boolean; shown: Json }
  | { kind: 'list'; items: unknown[] }
  | { kind: 'object'; members: [string, unknown][] };

export function isMatcher(value: unknown): value is AsymmetricMatcher {
  return isObject(value) && typeof value.asymmetricMatch === 'function';
}

export function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function wordsFor(matcher: object): Json {
  for (const method of ['toJSON', 'toAsymmetricMatcher', 'toString']) {
    const describe: unknown = Reflect.get(matcher, method);
    if (typeof describe === 'function') return describe.call(matcher) as Json;
  }
  return 'a matcher';
}

function patternOf(expected: unknown, path: Readonly<ValuePath>): Pattern {
  const test = (passes: (actual: unknown) => boolean, shown: Json): Pattern => ({
    kind: 'test',
    passes,
    shown,
  });
  if (expected === ANY) return test((actual) => actual !== undefined, ANY);
  if (expected === undefined) return test((actual) => actual === undefined, '(nothing)');
  if (expected === null || ['string', 'boolean'].includes(typeof expected) || Number.isFinite(expected))
    return test((actual) => actual === expected, expected as Json);
  if (isMatcher(expected)) return test((actual) => expected.asymmetricMatch(actual), wordsFor(expected));
  // Unlike `test`, `search` does not depend on where a global pattern last matched.
  if (expected instanceof RegExp)
    return test((actual) => typeof actual === 'string' && actual.search(expected) >= 0, String(expected));
  if (Array.isArray(expected)) return { kind: 'list', items: [...(expected as unknown[])] };
  if (isObject(expected)) {
    const { toJSON } = expected;
    const converted: unknown = typeof toJSON === 'function' ? toJSON.call(expected) : expected;
    if (converted !== expected && converted !== null) return patternOf(converted, path);
    const members = Object.entries(expected);
    // A Map, a Promise or an Error keeps its content out of its keys, and would match every object.
    const showsItsContent =
      members.length > 0 && Object.prototype.toString.call(expected) === '[object Object]';
    if (isPlain(expected) || showsItsContent) return { kind: 'object', members };
  }
  const kind =
    typeof expected === 'number' ? String(expected) : `a ${(Object(expected) as object).constructor.name}`;
  throw invalidCommand(
    `The expected value${path.length > 0 ? ` at ${placeBelow(path)}` : ''} is ${kind}, which no module can send. Use JSON, a RegExp or a matcher such as expect.any(Number).`,
  );
}

/** The expected value as JSON, for a report. It throws if any part of it cannot be compared. */
export function describeExpected(expected: unknown, path: ValuePath = []): Json {
  const pattern = patternOf(expected, path);
  switch (pattern.kind) {
    case 'test':
      return pattern.shown;
    case 'list':
      return pattern.items.map((item, index) => describeExpected(item, [...path, index]));
    case 'object':
      return Object.fromEntries(
        pattern.members.map(([key, item]) => [key, describeExpected(item, [...path, key])]),
      );
  }
}

/** An object may have more keys than expected; a list must have the same length. */
const compareToExpected: Comparer = (expected, actual, path) => {
  const pattern = patternOf(expected, path);
  switch (pattern.kind) {
    case 'test':
      return pattern.passes(actual);
    case 'list':
      return (
        Array.isArray(actual) &&
        actual.length === pattern.items.length &&
        pattern.items.map((item, index) => [index, item, actual[index]])
      );
    case 'object':
      return isObject(actual) && pattern.members.map(([key, item]) => [key, item, own(actual, key)]);
  }
};

/** Where a value first departs from what is expected of it, as a path such as `.end.name`; or undefined if it does not. */
export function firstDifference(expected: unknown, actual: unknown): string | undefined {
  const first = differencesBetween(expected, actual, compareToExpected).next().value;
  return first && placeBelow(first.path);
}

/** Each place within a value where it departs from what is expected, which is the change's `before`. */
export function departures(expected: unknown, actual: unknown): Change[] {
  function* described(): Generator<Difference> {
    for (const { path, before, after } of differencesBetween(expected, actual, compareToExpected))
      if (path.length > 0) yield { path, before: describeExpected(before), after };
  }
  return toChanges(described());
}

export function matches(expected: unknown, actual: unknown): boolean {
  return firstDifference(expected, actual) === undefined;
}
