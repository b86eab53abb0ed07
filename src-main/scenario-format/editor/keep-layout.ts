// The YAML library writes a whole document in its own layout. This keeps the author's wherever nothing changed.
import { diffArrays } from 'diff';

interface Hunk {
  /** The lines of the common text that give way to `lines`. */
  from: number;
  to: number;
  lines: string[];
}

function hunksBetween(before: string[], after: string[]): Hunk[] {
  const hunks: Hunk[] = [];
  let at = 0;
  for (const { added, removed, value } of diffArrays(before, after)) {
    if (!added && !removed) {
      at += value.length;
      continue;
    }
    const last = hunks.at(-1);
    const hunk: (typeof hunks)[number] = last?.to === at ? last : { from: at, to: at, lines: [] };
    if (hunk !== last) hunks.push(hunk);
    if (added) hunk.lines = [...hunk.lines, ...value];
    else at += value.length;
    hunk.to = at;
  }
  // Lines that differ one for one can be kept or dropped one by one.
  return hunks.flatMap((hunk) =>
    hunk.lines.length === hunk.to - hunk.from
      ? hunk.lines.map((line, index) => ({
          from: hunk.from + index,
          to: hunk.from + index + 1,
          lines: [line],
        }))
      : [hunk],
  );
}

const overlap = (a: Hunk, b: Hunk): boolean => a.from < b.to && b.from < a.to;

export function countDifferingLines(a: string, b: string): number {
  const lines = new Set(b.split('\n'));
  return a.split('\n').filter((line) => !lines.has(line)).length;
}

/** Makes in `original` the change that leads from `before` to `after`, where `before` is the original laid out anew. */
export function keepLayout(original: string, before: string, after: string): string {
  const lines = before.split('\n');
  const authors = hunksBetween(lines, original.split('\n'));
  // A line that only moves keeps its layout too.
  const asWritten = new Map(
    authors.flatMap(({ from, to, lines: [line, more] }) =>
      to === from + 1 && line && more === undefined && lines[from] ? [[lines[from], line] as const] : [],
    ),
  );
  const edits = hunksBetween(lines, after.split('\n')).map((edit) => ({
    ...edit,
    lines: edit.lines.map((line) => asWritten.get(line) ?? line),
  }));
  const layout = authors.filter((hunk) => !edits.some((edit) => overlap(edit, hunk)));
  for (const { from, to, lines: put } of [...edits, ...layout].sort((a, b) => b.from - a.from || b.to - a.to))
    lines.splice(from, to - from, ...put);
  return lines.join('\n');
}
