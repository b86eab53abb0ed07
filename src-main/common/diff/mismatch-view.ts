// What differs in a mismatch, as texts: the same for a terminal, a report and a trace's banner.
import type { Mismatch } from '../../protocol/schemas/scenarios.js';
import type { TextDifference } from '../../protocol/schemas/stories.js';
import { isObject, own, type Json } from '../../protocol/values.js';
import { counterparts, likeness, markWords, shorten, type Piece } from './word-diff.js';

export type Wrong = Omit<Mismatch, 'others'>;

/** A line that shares less than this with the text that was sought is no near miss. */
const NEAR = 0.4;
/** A log may have more lines than are worth comparing; the last are the likeliest. */
const MOST_LINES_TRIED = 200;

const textOf = (value: Json | undefined): string | undefined =>
  value === undefined ? undefined : JSON.stringify(value);

/** A change holds only the start of a long text, which may end before the two sides part. */
function wholeText(root: Json | undefined, where: string, brief: Json | undefined): Json | undefined {
  if (typeof brief !== 'string') return brief;
  const found = where
    .split('.')
    .reduce<unknown>(
      (value, step) => (Array.isArray(value) ? value[Number(step)] : isObject(value) && own(value, step)),
      root,
    );
  return typeof found === 'string' && found.length > brief.length ? found : brief;
}

/** Where a text was sought among lines, the one that was nearly it. */
export function nearestLine({ expected, actual }: Wrong): string | undefined {
  if (typeof expected !== 'string' || !Array.isArray(actual)) return undefined;
  const lines = actual.filter((line) => typeof line === 'string');
  if (lines.length < actual.length || lines.includes(expected)) return undefined;
  const [nearest] = lines
    .slice(-MOST_LINES_TRIED)
    .map((line) => ({ line, score: likeness(markWords(expected, line)) }))
    .sort((a, b) => b.score - a.score);
  return nearest && nearest.score >= NEAR ? nearest.line : undefined;
}

/** The places within a value or a view at which it differs. It is empty where no part can be singled out. */
export function placesOf(wrong: Wrong): TextDifference[] {
  const { lines, changes, expected, actual } = wrong;
  if (lines) {
    const pairs = counterparts(lines);
    const paired = new Set(pairs.values());
    return lines.flatMap(({ mark, kind, text }, index): TextDifference[] => {
      if (mark === 'removed')
        return [{ where: kind, expected: text, actual: lines[pairs.get(index) ?? -1]?.text }];
      return mark === 'added' && !paired.has(index) ? [{ where: kind, actual: text }] : [];
    });
  }
  if (changes?.length)
    return changes.map(({ where, before, after }) => ({
      where,
      expected: textOf(wholeText(expected, where, before)),
      actual: textOf(wholeText(actual, where, after)),
    }));
  const nearest = nearestLine(wrong);
  return nearest === undefined
    ? []
    : [{ where: 'nearest line', expected: textOf(expected), actual: textOf(nearest) }];
}

/** The places or, failing those, the two values whole. */
export function differencesOf(wrong: Wrong): TextDifference[] {
  const places = placesOf(wrong);
  return places.length > 0 || wrong.lines || wrong.expected === undefined
    ? places
    : [{ where: '', expected: textOf(wrong.expected), actual: textOf(wrong.actual) }];
}

/** With each side cut to about `length` characters, around the words that differ. */
export function shortened({ where, expected, actual }: TextDifference, length: number): TextDifference {
  const { before, after } = markWords(expected ?? '', actual ?? '');
  const cut = (pieces: Piece[]): string =>
    shorten(pieces, length)
      .map(({ text }) => text)
      .join('');
  return { where, expected: expected && cut(before), actual: actual && cut(after) };
}
