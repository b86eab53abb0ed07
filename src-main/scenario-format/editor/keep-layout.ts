// The YAML library writes a whole document in its own layout. This keeps the author's wherever nothing changed.
import { align } from '../../common/diff/align.js';

interface Patch {
  /** The range of old lines that `lines` replace. */
  from: number;
  to: number;
  lines: string[];
}

function patchesBetween(before: string[], after: string[]): Patch[] {
  return align(before, after).flatMap(({ same, start, before: old, after: lines }) => {
    if (same) return [];
    if (lines.length !== old.length) return [{ from: start, to: start + old.length, lines }];
    // Lines that differ one for one can be kept or dropped one by one.
    return lines.map((line, index) => ({ from: start + index, to: start + index + 1, lines: [line] }));
  });
}

const overlap = (a: Patch, b: Patch): boolean => a.from < b.to && b.from < a.to;

export function countDifferingLines(a: string, b: string): number {
  const lines = new Set(b.split('\n'));
  return a.split('\n').filter((line) => !lines.has(line)).length;
}

/** Applies the change from `before` to `after` to `original`. `before` is `original` in the library's layout. */
export function keepLayout(original: string, before: string, after: string): string {
  const lines = before.split('\n');
  const authors = patchesBetween(lines, original.split('\n'));
  // A line that only moves keeps its layout too.
  const asWritten = new Map(
    authors.flatMap(({ from, to, lines: [line, more] }) =>
      to === from + 1 && line && more === undefined && lines[from] ? [[lines[from], line] as const] : [],
    ),
  );
  const edits = patchesBetween(lines, after.split('\n')).map((edit) => ({
    ...edit,
    lines: edit.lines.map((line) => asWritten.get(line) ?? line),
  }));
  const layout = authors.filter((patch) => !edits.some((edit) => overlap(edit, patch)));
  for (const { from, to, lines: put } of [...edits, ...layout].sort((a, b) => b.from - a.from || b.to - a.to))
    lines.splice(from, to - from, ...put);
  return lines.join('\n');
}
