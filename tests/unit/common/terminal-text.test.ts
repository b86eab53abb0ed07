import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asLeftOnScreen, styledRuns, visibleText } from '../../../src-main/common/text/terminal-text.js';
import { runs } from '../../support/arbitraries.js';

test.each([
  ['plain\ttext', 'plain\ttext'],
  ['10%\r55%', '55%'],
  ['loading\rok', 'okading'],
  ['loading\rok\x1b[K', 'ok'],
  ['loading\x1b[2K\x1b[1Gok', 'ok'],
  ['done\r', 'done'],
  ['-\b\\\b|', '|'],
  ['🙂🙂\ra', 'a🙂'],
  ['a\x1b[3Cb', 'a   b'],
  ['\x1b[?25l\x1b[1;32mready\x1b[0m\x07', 'ready'],
  ['\x1b]8;;https://example.com\x07link\x1b]8;;\x07', 'link'],
  ['cut \x1b[3', 'cut \x1b[3'],
])('%j is seen as %j', (line, seen) => {
  expect(visibleText(line)).toBe(seen);
});

test('colours stay with their letters when others are overwritten', () => {
  expect(styledRuns('\x1b[31mfailing\x1b[0m\r\x1b[1;92mok\x1b[38;2;1;31;0m!')).toEqual([
    { text: 'ok', color: 'green', bold: true },
    { text: '!', color: null, bold: true },
    { text: 'ling', color: 'red', bold: false },
  ]);
});

test('what is drawn is what is matched, before and after a line is stored', () => {
  const piece = fc.constantFrom(
    'a',
    'é',
    ' ',
    '\r',
    '\b',
    '\x1b[31m',
    '\x1b[m',
    '\x1b[K',
    '\x1b[1K',
    '\x1b[4G',
  );
  fc.assert(
    fc.property(fc.string({ unit: piece }), (line) => {
      expect(
        styledRuns(line)
          .map(({ text }) => text)
          .join(''),
      ).toBe(visibleText(line));
      expect(visibleText(asLeftOnScreen(line))).toBe(visibleText(line));
    }),
    runs(500),
  );
});
