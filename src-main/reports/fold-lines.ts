import type { MarkedLine } from '../protocol/schemas/scenarios.js';

/** How many lines stay visible on each side of a change. */
const CONTEXT = 3;
/** Folding fewer lines than this would save no room. */
const FEWEST_FOLDED = 4;

/** A view's lines, with each long run that is far from any change gathered in a list. */
export function foldUnchanged<Line extends MarkedLine>(lines: Line[]): (Line | Line[])[] {
  const parts: (Line | Line[])[] = [];
  for (const [index, line] of lines.entries()) {
    const near = lines.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1);
    const last = parts.at(-1);
    if (near.some(({ mark }) => mark !== 'same')) parts.push(line);
    else if (Array.isArray(last)) last.push(line);
    else parts.push([line]);
  }
  return parts.flatMap((part): (Line | Line[])[] =>
    Array.isArray(part) && part.length < FEWEST_FOLDED ? part : [part],
  );
}
