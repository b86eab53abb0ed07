import type { Range } from '../../protocol/schemas/modules.js';
import { align } from './align.js';

/** Aligning costs the square of this. Text with more edits counts as rewritten. */
const MOST_EDITS = 2000;

const LINES = /[^\n]*\n|[^\n]+/g;
const WORDS = /[\p{L}\p{N}_]+|\s+|[^]/gu;

/** Where a range of a text is after the text was edited. If its own text was edited, only its start is given. */
export function followRange(range: Range, original: string, edited: string): Range {
  const before = original.replace(/\r\n?/g, '\n');
  const after = edited.replace(/\r\n?/g, '\n');
  const offset = offsetOf(before, range.line, range.column);
  const text = before.slice(offset, offsetOf(before, range.endLine, range.endColumn));
  const start = followOffset(offset, before, after, [LINES, WORDS]);
  const [line, column] = positionOf(after, start);
  const [endLine, endColumn] = positionOf(after, after.startsWith(text, start) ? start + text.length : start);
  return { line, column, endLine, endColumn };
}

/** Aligns the texts by the first unit, and a changed part again by the next. */
function followOffset(offset: number, before: string, after: string, [unit, ...finer]: RegExp[]): number {
  if (!unit) return 0;
  let rest = offset;
  let start = 0;
  for (const hunk of align(before.match(unit) ?? [], after.match(unit) ?? [], Object.is, MOST_EDITS)) {
    const old = hunk.before.join('');
    const now = hunk.after.join('');
    if (rest < old.length) return start + (hunk.same ? rest : followOffset(rest, old, now, finer));
    rest -= old.length;
    start += now.length;
  }
  return start;
}

function offsetOf(text: string, line: number, column: number): number {
  return text.split('\n', line - 1).reduce((offset, { length }) => offset + length + 1, column - 1);
}

function positionOf(text: string, offset: number): [line: number, column: number] {
  const lines = text.slice(0, offset).split('\n');
  return [lines.length, (lines.at(-1)?.length ?? 0) + 1];
}
