import fc from 'fast-check';
import { expect, test } from 'vitest';
import { markChangedWords } from '../../../src-main/common/diff/mismatch-view.js';
import { markWords, shorten, type Piece } from '../../../src-main/common/diff/word-diff.js';
import { runs } from '../../support/arbitraries.js';

const show = (pieces: Piece[]) => pieces.map(({ text, changed }) => (changed ? `[${text}]` : text)).join('');

test.each([
  ['Restaurants nearby', 'No Restaurants nearby', 'Restaurants nearby', '[No ]Restaurants nearby'],
  ['To Saffron Garden, 4 km', 'To Casa Limón, 4 km', 'To [Saffron Garden], 4 km', 'To [Casa Limón], 4 km'],
  ['Way to Casa Limón', 'To Casa Limón', '[Way to] Casa Limón', '[To] Casa Limón'],
  ['Trip ${any}', 'Trip undefined', 'Trip [${any}]', 'Trip [undefined]'],
  ['Маршрут домой', 'Маршрут дальше', 'Маршрут [домой]', 'Маршрут [дальше]'],
  ['東京の天気', '大阪の天気', '[東京]の天気', '[大阪]の天気'],
  ['ok 👍🏻', 'ok 👍🏿', 'ok [👍🏻]', 'ok [👍🏿]'],
  ['Trip ${any} to Home', 'Trip 4 to Work', 'Trip ${any} to [Home]', 'Trip 4 to [Work]'],
])('only the words that differ are marked: %s', (a, b, markedA, markedB) => {
  const { before, after } = markWords(a, b);
  expect([show(before), show(after)]).toEqual([markedA, markedB]);
});

test('the pieces spell each text, and what is unmarked is shared', () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...'ab \\\n') }));
  const spell = (pieces: Piece[]) => pieces.map((piece) => piece.text).join('');
  fc.assert(
    fc.property(text, text, (a, b) => {
      const { before, after } = markWords(a, b);
      expect([spell(before), spell(after)]).toEqual([a, b]);
      expect(spell(before.filter(({ changed }) => !changed))).toBe(
        spell(after.filter(({ changed }) => !changed)),
      );
    }),
    runs(500),
  );
});

test('a long text is shortened around its change', () => {
  const filler = 'word '.repeat(500);
  const shown = show(shorten(markWords(`${filler}old ${filler}`, `${filler}new ${filler}`).after, 60));
  expect(shown).toBe('…word word [new] word word…');
});

test('a long change does not hide a later one', () => {
  const start = 'Books are lent for three weeks. '.repeat(10);
  const { after } = markWords('A late book costs 30 cents', `${start}A late book costs 20 cents`);
  expect(show(shorten(after, 60))).toBe('[…ee weeks. ]A late book costs [20] cents');
});

test('a changed line is compared with the likest line of its kind', () => {
  const lines = markChangedWords([
    { mark: 'removed', kind: 'text', text: 'It is 4 km away' },
    { mark: 'added', kind: 'heading', text: 'It is 4 km away' },
    { mark: 'added', kind: 'text', text: 'ERROR: undefined' },
    { mark: 'added', kind: 'text', text: 'It is 9 km away' },
    { mark: 'same', kind: 'button', text: 'Walk' },
    { mark: 'removed', kind: 'text', text: 'ERROR' },
  ]);
  expect(lines.map(({ pieces }) => show(pieces))).toEqual([
    'It is [4] km away',
    'It is 4 km away',
    'ERROR: undefined',
    'It is [9] km away',
    'Walk',
    'ERROR',
  ]);
});
