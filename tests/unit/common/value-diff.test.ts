import fc from 'fast-check';
import { expect, test } from 'vitest';
import { departures } from '../../../src-main/automation/match.js';
import { differencesBetween } from '../../../src-main/common/diff/value-diff.js';
import { sameJson } from '../../../src-main/common/json/same-json.js';

const listed = (a: unknown, b: unknown) =>
  [...differencesBetween(a, b)].map(({ path, before, after }) => [path.join('.'), before, after]);

test('two values have differences exactly when they are not the same', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(0, 1, null, '0'),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('a', '0', '__proto__'), tie('value')),
    ),
  }));
  fc.assert(
    fc.property(value, value, (a, b) => {
      expect(listed(a, b).length === 0).toBe(sameJson(a, b));
    }),
    { seed: 13, numRuns: 5000 },
  );
});

test('an item that is put in a list is one difference', () => {
  expect(listed({ items: ['b', 'c'] }, { items: ['a', 'b', 'c'] })).toEqual([['items.0', undefined, 'a']]);
  expect(listed(['a', 'b', 'c'], ['a', 'c'])).toEqual([['1', 'b', undefined]]);
});

test('a failed expectation has each place that departs, and no key that it did not ask about', () => {
  expect(departures({ a: 1, b: [{ c: /x/ }], d: '${any}' }, { a: 2, b: [{ c: 'y' }], d: 0, e: 1 })).toEqual([
    { where: 'a', before: 1, after: 2 },
    { where: 'b.0.c', before: '/x/', after: 'y' },
  ]);
});
