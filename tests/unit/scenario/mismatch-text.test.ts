import { expect, test } from 'vitest';
import { departures } from '../../../src-main/automation/match.js';
import { differencesOf } from '../../../src-main/common/diff/mismatch-view.js';
import type { MarkedLine } from '../../../src-main/protocol/schemas/scenarios.js';
import { mismatchHtml } from '../../../src-main/reports/html/mismatch.js';
import { describeMismatch } from '../../../src-main/reports/summary.js';

const wrong = { message: 'Wrong.', seq: null };
const lines: MarkedLine[] = [
  { mark: 'removed', kind: 'heading', text: 'Restaurants nearby' },
  { mark: 'added', kind: 'heading', text: 'No Restaurants nearby' },
  { mark: 'same', kind: 'button', text: 'Walk' },
  { mark: 'added', kind: 'text', text: 'ERROR:\n<undefined>' },
];
const items = Array.from({ length: 20 }, (_, n): MarkedLine => ({
  mark: 'same',
  kind: 'item',
  text: `n${n}`,
}));

test("a view's lines are signed, and further mismatches follow", () => {
  const others = [{ ...wrong, expected: 1, actual: 2 }];
  expect(describeMismatch({ ...wrong, lines, others }).split('\n')).toEqual([
    'Wrong.',
    '- expected, + actual',
    '- heading: Restaurants nearby',
    '+ heading: No Restaurants nearby',
    '  button: Walk',
    '+ text: ERROR:\\n<undefined>',
    '',
    'Also: Wrong.',
    'Expected: 1',
    'Actual: 2',
  ]);
  const { source } = mismatchHtml({ ...wrong, lines, others });
  expect(source.match(/<(del|ins)>.*?<\/\1>/gs)).toEqual([
    '<del>Restaurants nearby</del>',
    '<ins><mark>No </mark>Restaurants nearby</ins>',
    '<ins>ERROR:\n&#60;undefined&#62;</ins>',
    '<del>1</del>',
    '<ins>2</ins>',
  ]);
  expect(differencesOf({ ...wrong, lines })).toEqual([
    { where: 'heading', expected: 'Restaurants nearby', actual: 'No Restaurants nearby' },
    { where: 'text', actual: 'ERROR:\n<undefined>' },
  ]);
});

test('lines far from a change are folded, and the actual view is still given', () => {
  const mismatch = { ...wrong, lines: [...lines, ...items] };
  expect(describeMismatch(mismatch)).toMatch(
    / {2}item: n2\n {2}… 17 lines as expected\nActual: [^]*item: n19/,
  );
  expect(mismatchHtml(mismatch).source).toMatch(/n2<.*<details><summary>17 lines as expected.*n19/);
});

test('a value is given by its places, even where a long text differs near its end', () => {
  const long = 'word '.repeat(200);
  const expected = { a: { b: 1 }, c: `${long}old`, gone: true };
  const actual = { a: { b: 2 }, c: `${long}new`, extra: 0 };
  const text = describeMismatch({ ...wrong, expected, actual, changes: departures(expected, actual) });
  expect(text.split('\n').slice(0, 5)).toEqual([
    'Wrong.',
    '  a.b: expected 1, got 2',
    expect.stringMatching(/^ {2}c: expected ….{0,40}word old", got ….{0,40}word new"$/),
    '  gone: expected true, got (nothing)',
    'Actual: {',
  ]);
  expect(text).toContain('"extra": 0');
});

test('a long text is found again below a key that has a dot', () => {
  const [expected, actual] = ['old', 'new'].map((end) => ({
    'com.example': [`${'word '.repeat(200)}${end}`],
  }));
  const text = describeMismatch({ ...wrong, expected, actual, changes: departures(expected, actual) });
  expect(text).toMatch(/com\.example\.0: expected ….{0,40}word old", got ….{0,40}word new"/);
});

test('a text that was sought among lines is set against the nearest, if any is near', () => {
  const actual = ['From: Home', 'To Casa Limón'];
  expect(describeMismatch({ ...wrong, expected: 'To Casa Lemon', actual })).toContain(
    'nearest line: expected "To Casa Lemon", got "To Casa Limón"',
  );
  expect(describeMismatch({ ...wrong, expected: 'Reviews', actual })).not.toContain('nearest');
});
