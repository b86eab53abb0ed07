// What went wrong in a step, with just the difference marked.
import { differencesOf, type Wrong } from '../../common/diff/mismatch-view.js';
import {
  contrast,
  markChangedWords,
  shorten,
  type Piece,
  type WordedLine,
} from '../../common/diff/word-diff.js';
import { plural } from '../../common/text/words.js';
import type { MarkedLine, Mismatch } from '../../protocol/schemas/scenarios.js';
import type { TextDifference } from '../../protocol/schemas/stories.js';
import { foldUnchanged } from '../fold-lines.js';
import { markup, type Markup } from '../markup.js';
import { NOTHING, showValue } from '../summary.js';

const SIDE_LENGTH = 600;
/** A value may be megabytes, and the report has to fit a ticket. The trace has it all. */
const WHOLE_LENGTH = 50_000;

function row(mark: MarkedLine['mark'], label: string, pieces: Piece[]): Markup {
  const words = pieces.map(({ text, changed }) => (changed ? markup`<mark>${text}</mark>` : text));
  const [sign, text] = {
    same: ['', markup`<span>${words}</span>`] as const,
    removed: ['−', markup`<del>${words}</del>`] as const,
    added: ['+', markup`<ins>${words}</ins>`] as const,
  }[mark];
  return markup`<div class="line ${mark}"><span class="sign">${sign}</span>${label && markup`<span class="kind">${label}</span>`}${text}</div>`;
}

function viewRows(lines: MarkedLine[]): Markup[] {
  const lineRow = ({ mark, kind, pieces }: WordedLine): Markup => row(mark, kind, pieces);
  return foldUnchanged(markChangedWords(lines)).map((part) =>
    Array.isArray(part)
      ? markup`<details><summary>${plural(part.length, 'line')} as expected</summary>${part.map(lineRow)}</details>`
      : lineRow(part),
  );
}

function valueRows({ where, expected = NOTHING, actual = NOTHING }: TextDifference): Markup {
  const { before, after } = contrast(expected, actual);
  return markup`${where && markup`<div class="place">${where}</div>`}${row('removed', '', shorten(before, SIDE_LENGTH))}${row('added', '', shorten(after, SIDE_LENGTH))}`;
}

function wholeValues({ expected, actual }: Wrong): Markup {
  const sides = Object.entries({ Expected: expected, Actual: actual }).map(
    ([side, value]) =>
      value !== undefined &&
      markup`<div><p class="soft">${side}</p><pre>${showValue(value, WHOLE_LENGTH)}</pre></div>`,
  );
  return markup`<details><summary>The whole values</summary><div class="sides">${sides}</div></details>`;
}

function wrongHtml(wrong: Wrong, index: number): Markup {
  const { message, lines, expected, actual } = wrong;
  const rows = lines ? viewRows(lines) : differencesOf(wrong).map(valueRows);
  const saysMore = [expected, actual].some(
    (value) => (typeof value === 'object' && value !== null) || showValue(value).length > SIDE_LENGTH,
  );
  return markup`<div class="wrong"><p class="failed message">${index > 0 && 'Also: '}${message}</p>
${rows.length > 0 && markup`<div class="diff"><p class="legend"><span class="failed">− Expected</span> <span class="passed">+ Actual</span></p>${rows}</div>`}
${(saysMore || (rows.length === 0 && actual !== undefined)) && wholeValues(wrong)}</div>`;
}

export function mismatchHtml({ others = [], ...first }: Mismatch): Markup {
  return markup`${[first, ...others].map(wrongHtml)}`;
}
