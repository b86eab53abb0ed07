import fc from 'fast-check';
import { expect, test } from 'vitest';
import { align } from '../../../src-main/common/diff/align.js';
import { pairByLikeness } from '../../../src-main/common/diff/pairing.js';
import { runs } from '../../support/arbitraries.js';

test('hunks are same and changed in turn, and hold all of both lists', () => {
  const list = fc.array(fc.nat(3));
  fc.assert(
    fc.property(list, list, fc.constantFrom(2, Infinity), (a, b, mostEdits) => {
      const hunks = align(a, b, Object.is, mostEdits);
      expect(hunks.flatMap(({ before }) => before)).toEqual(a);
      expect(hunks.flatMap(({ after }) => after)).toEqual(b);
      for (const [index, { same, start, before, after }] of hunks.entries()) {
        expect(same).not.toBe(hunks[index - 1]?.same);
        expect(a.slice(start, start + before.length)).toEqual(same ? after : before);
      }
    }),
    runs(100),
  );
});

function pairs(before: string[], after: string[], keepOrder?: boolean): string[][] {
  const lines = (texts: string[]): { text: string }[] => texts.map((text) => ({ text }));
  return [...pairByLikeness(lines(before), lines(after), keepOrder)].map(([a, b]) => [a.text, b.text]);
}

test('a line is paired with its rewording, though many lines were put in before that', () => {
  const added = Array.from({ length: 12 }, (_, index) => `Row ${index}`);
  expect(pairs(['Table for two'], [...added, 'Table for six'])).toEqual([['Table for two', 'Table for six']]);
});

test('pairs cross only where their order need not be kept', () => {
  const before = ['Menu', 'Table for two'];
  const after = ['Table for six', 'Bill'];
  expect(pairs(before, after)).toHaveLength(2);
  expect(pairs(before, after, true)).toEqual([['Table for two', 'Table for six']]);
});
