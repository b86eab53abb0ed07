// Marks the words in which two texts differ: for the window and for reports alike.
import { diffArrays } from 'diff';
import type { MarkedLine } from '../../protocol/schemas/scenarios.js';
import { endOf, startOf } from '../text/words.js';

export interface Piece {
  text: string;
  changed: boolean;
}

export interface Sides {
  before: Piece[];
  after: Piece[];
}

export interface WordedLine extends MarkedLine {
  pieces: Piece[];
}

/** The time to compare grows with the square of the edits, and past this many no reader could follow them. */
const MOST_EDITS = 200;
/** How many of the lines that came are tried as the counterpart of one that was expected. */
const MOST_CANDIDATES = 10;
/** Where less than this is shared, what is shared is chance. */
const ALIKE = 0.3;
/** What a scenario writes for any text. */
const WILDCARD = '${any}';
/** Scripts that put no space between words are compared by the character. */
const TOKEN =
  /\$\{any\}|\\(?:u[\da-f]{4}|.)|(?:(?![\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}])[\p{L}\p{M}\p{N}])+|\s+|.(?:\u200d.|[\p{M}\p{Emoji_Modifier}])*/gsu;

interface Stretch {
  before: string;
  after: string;
  changed: boolean;
}

/** Of two spaces that match equally well, the comparison may take the far one and leave this one marked. */
function withoutSharedSpace(stretch: Stretch): Stretch[] {
  const { before, after, changed } = stretch;
  if (!changed || !before.endsWith(' ') || !after.endsWith(' ')) return [stretch];
  return [
    { before: before.slice(0, -1), after: after.slice(0, -1), changed },
    { before: ' ', after: ' ', changed: false },
  ];
}

function stretchesOf(before: string, after: string): Stretch[] {
  const edits = diffArrays(before.match(TOKEN) ?? [], after.match(TOKEN) ?? [], {
    maxEditLength: MOST_EDITS,
  });
  if (!edits) return [{ before, after, changed: true }];
  const stretches: Stretch[] = [];
  for (const [index, { value, added, removed }] of edits.entries()) {
    const text = value.join('');
    // Changed words with only a space between them read as one change.
    const changed = added || removed || (index > 0 && index < edits.length - 1 && text === ' ');
    const last = stretches.at(-1);
    const stretch = last?.changed === changed ? last : { before: '', after: '', changed };
    if (stretch !== last) stretches.push(stretch);
    if (!added) stretch.before += text;
    if (!removed) stretch.after += text;
  }
  return stretches.flatMap(withoutSharedSpace);
}

/** Each side's pieces spell its text. */
export function markWords(before: string, after: string): Sides {
  const stretches = stretchesOf(before, after);
  // Where nothing else differs, what stands in a wildcard's place is the fault, such as "undefined".
  const isExcused = stretches.some((stretch) => stretch.changed && stretch.before !== WILDCARD);
  const side = (name: 'before' | 'after'): Piece[] =>
    stretches
      .map((stretch) => ({
        text: stretch[name],
        changed: stretch.changed && !(isExcused && stretch.before === WILDCARD),
      }))
      .filter(({ text }) => text !== '');
  return { before: side('before'), after: side('after') };
}

/** How much of two texts is shared, from 0 to 1. */
export function likeness({ before, after }: Sides): number {
  const lengthOf = (pieces: Piece[]): number => pieces.reduce((sum, { text }) => sum + text.length, 0);
  const all = [...before, ...after];
  return all.length === 0 ? 1 : lengthOf(all.filter(({ changed }) => !changed)) / lengthOf(all);
}

/** Like `markWords`, for a reader: texts that have next to nothing in common get no marks. */
export function contrast(before: string, after: string): Sides {
  const sides = markWords(before, after);
  return likeness(sides) >= ALIKE
    ? sides
    : { before: [{ text: before, changed: false }], after: [{ text: after, changed: false }] };
}

/** At most about `length` characters. What is cut first is the middle of what did not change. */
export function shorten(pieces: Piece[], length: number): Piece[] {
  if (pieces.reduce((sum, { text }) => sum + text.length, 0) <= length) return pieces;
  const context = Math.ceil(length / 6);
  const kept: Piece[] = [];
  let room = length;
  for (const [index, { text, changed }] of pieces.entries()) {
    let shown = text;
    if (!changed && pieces.length > 1 && text.length > 2 * context)
      shown = `${index > 0 ? startOf(text, context) : ''}…${index < pieces.length - 1 ? endOf(text, context) : ''}`;
    if (shown.length > room) return [...kept, { text: `${startOf(shown, room)}…`, changed }];
    kept.push({ text: shown, changed });
    room -= shown.length;
  }
  return kept;
}

/** For each line that was expected, the index of the line of its kind that came in its place, if one did. */
export function counterparts(lines: MarkedLine[]): Map<number, number> {
  const pairs = new Map<number, number>();
  let run: { index: number; line: MarkedLine }[] = [];
  const pairUp = (): void => {
    const removed = run.filter(({ line }) => line.mark === 'removed');
    const added = run.filter(({ line }) => line.mark === 'added');
    const candidates = removed.flatMap((old, place) =>
      added
        .slice(Math.max(0, place - MOST_CANDIDATES / 2), place + MOST_CANDIDATES / 2)
        .filter(({ line }) => line.kind === old.line.kind)
        .map(({ index, line }) => ({
          from: old.index,
          to: index,
          score: likeness(markWords(old.line.text, line.text)),
        })),
    );
    const taken = new Set<number>();
    for (const { from, to } of candidates.sort((a, b) => b.score - a.score)) {
      if (pairs.has(from) || taken.has(to)) continue;
      pairs.set(from, to);
      taken.add(to);
    }
    run = [];
  };
  for (const [index, line] of lines.entries()) {
    if (line.mark === 'same') pairUp();
    else run.push({ index, line });
  }
  pairUp();
  return pairs;
}

/** A view's lines. In one that took the place of another, the words that differ are `changed`. */
export function markChangedWords(lines: MarkedLine[]): WordedLine[] {
  const pieces = new Map<number, Piece[]>();
  for (const [from, to] of counterparts(lines)) {
    const { before, after } = contrast(lines[from]?.text ?? '', lines[to]?.text ?? '');
    pieces.set(from, before).set(to, after);
  }
  return lines.map((line, index) => ({
    ...line,
    pieces: pieces.get(index) ?? [{ text: line.text, changed: false }],
  }));
}
