// What to show of a mismatch: the same for the terminal, the HTML report, the window and a trace's banner.
import type { MarkedLine, Mismatch } from '../../protocol/schemas/scenarios.js';
import type { Change, TextDifference } from '../../protocol/schemas/stories.js';
import type { Json } from '../../protocol/values.js';
import { nearestLine, pairByLikeness } from './pairing.js';
import { contrast, markWords, shorten, type Piece } from './word-diff.js';

export interface MismatchView {
  message: string;
  /** Set if a whole view was expected. */
  lines: MarkedLine[] | undefined;
  /** Where within a value it differs. It is empty for a view, and if no part can be singled out. */
  places: Change[];
  values: [label: 'Expected' | 'Actual', value: Json | undefined][];
}

export interface WordedLine extends MarkedLine {
  pieces: Piece[];
}

export const LINE_TAGS = { same: 'span', removed: 'del', added: 'ins' } as const;
export const LINE_SIGNS = { same: '', removed: '−', added: '+' } as const;

/** A log may have more lines than are worth comparing; the last are the likeliest. */
const MOST_LINES_TRIED = 200;

/** The values at a change's `where`. That joins keys with dots, and a key may have dots of its own. */
function valuesAt(value: Json | undefined, where: string): Json[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, member]) => {
    if (key === where) return [member];
    return where.startsWith(`${key}.`) ? valuesAt(member, where.slice(key.length + 1)) : [];
  });
}

/** A change holds only the start of a long text, and the difference may come after that. */
function wholeText(root: Json | undefined, where: string, brief: Json | undefined): Json | undefined {
  if (typeof brief !== 'string') return brief;
  const [found, other] = valuesAt(root, where);
  return typeof found === 'string' && found.length > brief.length && other === undefined ? found : brief;
}

function placesOf({ changes, expected, actual }: Mismatch): Change[] {
  if (changes?.length)
    return changes.map(({ where, before, after }) => ({
      where,
      before: wholeText(expected, where, before),
      after: wholeText(actual, where, after),
    }));
  if (typeof expected !== 'string' || !Array.isArray(actual) || actual.includes(expected)) return [];
  const isText = actual.every((line) => typeof line === 'string');
  const nearest = isText ? nearestLine(expected, actual.slice(-MOST_LINES_TRIED)) : undefined;
  return nearest === undefined ? [] : [{ where: 'nearest line', before: expected, after: nearest }];
}

/** It leaves out the mismatch's `others`. */
export function viewOfMismatch(mismatch: Mismatch): MismatchView {
  const { message, lines, expected, actual } = mismatch;
  const values: MismatchView['values'] = [];
  if (expected !== undefined) values.push(['Expected', expected]);
  if (expected !== undefined || actual !== undefined) values.push(['Actual', actual]);
  return { message, lines, places: lines ? [] : placesOf(mismatch), values };
}

/** For each removed line, the added line that replaced it, if one did. */
function replacements(lines: MarkedLine[]): Map<MarkedLine, MarkedLine> {
  const runs: MarkedLine[][] = [[]];
  for (const line of lines) {
    if (line.mark === 'same') runs.push([]);
    else runs.at(-1)?.push(line);
  }
  const marked = (run: MarkedLine[], wanted: string): MarkedLine[] =>
    run.filter(({ mark }) => mark === wanted);
  return new Map(runs.flatMap((run) => [...pairByLikeness(marked(run, 'removed'), marked(run, 'added'))]));
}

/** A view's lines. Where one line replaced another, the words that differ are `changed`. */
export function markChangedWords(lines: MarkedLine[]): WordedLine[] {
  const pieces = new Map<MarkedLine, Piece[]>();
  for (const [removed, added] of replacements(lines)) {
    const { before, after } = contrast(removed.text, added.text);
    pieces.set(removed, before).set(added, after);
  }
  return lines.map((line) => ({
    ...line,
    pieces: pieces.get(line) ?? [{ text: line.text, changed: false }],
  }));
}

/** The differences as texts: a view's changed lines, the places in a value, or else the two values whole. */
export function differencesOf(mismatch: Mismatch): TextDifference[] {
  const { lines, places } = viewOfMismatch(mismatch);
  if (lines) {
    const pairs = replacements(lines);
    const paired = new Set(pairs.values());
    return lines.flatMap((line): TextDifference[] => {
      const { mark, kind: where, text } = line;
      if (mark === 'removed') return [{ where, expected: text, actual: pairs.get(line)?.text }];
      return mark === 'added' && !paired.has(line) ? [{ where, actual: text }] : [];
    });
  }
  const { expected: before, actual: after } = mismatch;
  return (places.length > 0 || before === undefined ? places : [{ where: '', before, after }]).map(asTexts);
}

/** A side that has no value stays undefined. */
export function asTexts({ where, before, after }: Change): TextDifference {
  return { where, expected: JSON.stringify(before), actual: JSON.stringify(after) };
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
