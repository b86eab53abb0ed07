// What went wrong in a step, with just the difference marked.
import {
  differencesOf,
  LINE_SIGNS,
  LINE_TAGS,
  markChangedWords,
  viewOfMismatch,
  type WordedLine,
} from '../../common/diff/mismatch-view.js';
import { contrast, shorten, type Piece } from '../../common/diff/word-diff.js';
import { plural } from '../../common/text/words.js';
import type { MarkedLine, Mismatch } from '../../protocol/schemas/scenarios.js';
import type { TextDifference } from '../../protocol/schemas/stories.js';
import { foldUnchanged } from '../fold-lines.js';
import { markup, type Markup } from '../markup.js';
import { NOTHING, showValue } from '../summary.js';

const SIDE_LENGTH = 600;
/** A value may be megabytes, and the report should stay small enough to attach. The trace has all of it. */
const WHOLE_LENGTH = 50_000;

function row(mark: MarkedLine['mark'], label: string, pieces: Piece[]): Markup {
  const words = pieces.map(({ text, changed }) => (changed ? markup`<mark>${text}</mark>` : text));
  const tag = LINE_TAGS[mark];
  return markup`<div class="line ${mark}"><span class="sign">${LINE_SIGNS[mark]}</span>${label && markup`<span class="kind">${label}</span>`}<${tag}>${words}</${tag}></div>`;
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

function oneHtml(mismatch: Mismatch, index: number): Markup {
  const { message, lines, values } = viewOfMismatch(mismatch);
  const rows = lines ? viewRows(lines) : differencesOf(mismatch).map(valueRows);
  const saysMore = values.some(
    ([, value]) =>
      rows.length === 0 ||
      (typeof value === 'object' && value !== null) ||
      showValue(value).length > SIDE_LENGTH,
  );
  const sides = values.map(
    ([label, value]) =>
      markup`<div><p class="soft">${label}</p><pre>${showValue(value, WHOLE_LENGTH)}</pre></div>`,
  );
  return markup`<div class="wrong"><p class="failed message">${index > 0 && 'Also: '}${message}</p>
${rows.length > 0 && markup`<div class="diff"><p class="legend"><span class="failed">− Expected</span> <span class="passed">+ Actual</span></p>${rows}</div>`}
${saysMore && markup`<details><summary>The whole values</summary><div class="sides">${sides}</div></details>`}</div>`;
}

export function mismatchHtml({ others = [], ...first }: Mismatch): Markup {
  return markup`${[first, ...others].map(oneHtml)}`;
}
