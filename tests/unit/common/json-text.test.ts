import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  changedNumbersIn,
  describeDuplicateKey,
  scalarsOf,
  typedNumber,
} from '../../../src-main/common/json/json-text.js';
import { noise, runs } from '../../support/arbitraries.js';

test.each([
  ['9007199254740992', undefined],
  ['9007199254740993', '9007199254740992'],
  ['-9007199254740993', '-9007199254740992'],
  ['9007199254740993.0', '9007199254740992'],
  ['1152921504606846976', '1152921504606847000'],
  ['1152921504606847000', undefined],
  ['1152921504606846976.000000', undefined],
  ['1.1529215046068470e+18', undefined],
  ['1.311768467463790321e18', '1311768467463790300'],
  ['100000000000000000000000', '1e+23'],
  ['0.10000000000000001', undefined],
  ['1e400', 'null'],
  ['1e-400', '0'],
  ['0e400', undefined],
  ['"9007199254740993"', undefined],
  ['"a\\", 9007199254740993"', undefined],
])('%s changes to %s', (written, becomes) => {
  expect([...changedNumbersIn(`[${written}]`)][0]?.becomes).toBe(becomes);
});

test('no number that JavaScript writes is refused, and an integer is refused exactly if its digits change', () => {
  fc.assert(
    fc.property(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.bigInt(-(10n ** 25n), 10n ** 25n),
      (double, integer) => {
        expect([...changedNumbersIn(JSON.stringify([double, double.toExponential()]))]).toEqual([]);
        expect([...changedNumbersIn(String(integer))].length > 0).toBe(
          JSON.stringify(Number(integer)) !== String(integer),
        );
      },
    ),
    runs(2000),
  );
});

test('each scalar is found at its path, and no text makes the walk throw', () => {
  fc.assert(
    fc.property(fc.json({ stringUnit: 'binary' }), noise, (text, other) => {
      for (const { path, written } of scalarsOf(text))
        expect(path.reduce((value, step) => value[step], JSON.parse(text))).toBe(JSON.parse(written));
      expect(describeDuplicateKey(text)).toBeUndefined();
      expect(() => [describeDuplicateKey(other), ...scalarsOf(other)]).not.toThrow();
    }),
    runs(500),
  );
  expect(describeDuplicateKey('{"a": [{"b": 1}, {"b": {}, "c": 1, "\\u0062": {}}]}')).toContain(
    'a[1].b is given twice',
  );
});

test('a number may be typed in the ways that people write it, if no digit is lost', () => {
  const numbers = { '.5': 0.5, '+37': 37, '-.5e1': -5, '5.': 5, ' 007 ': 7, '−2': -2, '１２．５': 12.5 };
  expect(Object.keys(numbers).map(typedNumber)).toEqual(Object.values(numbers));
  const others = [
    '',
    '.',
    '+',
    'e5',
    '1e',
    '1,5',
    '0x10',
    'Infinity',
    '1e999',
    '+12345678901234567891',
    '2²',
  ];
  expect(others.filter((text) => typedNumber(text) !== undefined)).toEqual([]);
});
