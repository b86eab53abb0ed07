// Finds which new text is a rewording of which old text.
import { likeness, markWords } from './word-diff.js';

/** Past this many pairs, a line is compared only with the lines within `REACH` of its own index. */
const MOST_PAIRS = 400;
const REACH = 5;
/** A line that shares less than this with a text is another line, and not a rewording. */
const REWORDED = 0.4;

/** Pairs lines of one kind, the most alike first. With `keepOrder`, no two pairs cross. */
export function pairByLikeness<Line extends { kind?: string; text: string }>(
  before: Line[],
  after: Line[],
  keepOrder = false,
): Map<Line, Line> {
  const reach = before.length * after.length > MOST_PAIRS ? REACH : Infinity;
  const candidates = before.flatMap((old, from) => {
    const first = Math.max(0, from - reach);
    return after
      .slice(first, from + reach)
      .map((line, index) => ({ old, line, from, to: first + index }))
      .filter(({ line }) => line.kind === old.kind)
      .map((pair) => ({ ...pair, score: likeness(markWords(old.text, pair.line.text)) }));
  });
  const pairs = new Map<Line, Line>();
  const taken = new Map<number, number>();
  for (const { old, line, from, to } of candidates.sort((a, b) => b.score - a.score)) {
    if (pairs.has(old) || taken.has(to)) continue;
    if (keepOrder && [...taken].some(([otherTo, otherFrom]) => otherFrom < from !== otherTo < to)) continue;
    pairs.set(old, line);
    taken.set(to, from);
  }
  return pairs;
}

/** The line that is most like a text, unless none is much like it. */
export function nearestLine(text: string, lines: string[]): string | undefined {
  return lines
    .map((line) => ({ line, score: likeness(markWords(text, line)) }))
    .sort((a, b) => b.score - a.score)
    .find(({ score }) => score >= REWORDED)?.line;
}
