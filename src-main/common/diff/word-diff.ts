// Marks the words in which two texts differ: for the window and for reports alike.
import { endOf, startOf } from '../text/words.js';
import { align } from './align.js';

export interface Piece {
  text: string;
  changed: boolean;
}

export interface Sides {
  before: Piece[];
  after: Piece[];
}

/** The time to compare grows with the square of the edits, and past this many no reader could follow them. */
const MOST_EDITS = 200;
/** Texts that share less than this share it by chance. */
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

/** Unmarks a space that ends both sides of a change. The diff leaves one there if it matched a later space. */
function withoutSharedSpace(stretch: Stretch): Stretch[] {
  const { before, after, changed } = stretch;
  if (!changed || !before.endsWith(' ') || !after.endsWith(' ')) return [stretch];
  return [
    { before: before.slice(0, -1), after: after.slice(0, -1), changed },
    { before: ' ', after: ' ', changed: false },
  ];
}

function stretchesOf(before: string, after: string): Stretch[] {
  const hunks = align(before.match(TOKEN) ?? [], after.match(TOKEN) ?? [], Object.is, MOST_EDITS);
  const stretches: Stretch[] = [];
  for (const [index, hunk] of hunks.entries()) {
    const text = hunk.before.join('');
    // Changed words with only a space between them read as one change.
    const changed = !hunk.same || (index > 0 && index < hunks.length - 1 && text === ' ');
    const last = stretches.at(-1);
    const stretch = last?.changed === changed ? last : { before: '', after: '', changed };
    if (stretch !== last) stretches.push(stretch);
    stretch.before += text;
    stretch.after += hunk.after.join('');
  }
  return stretches.flatMap(withoutSharedSpace);
}

/** Joined, each side's pieces are its text. */
export function markWords(before: string, after: string): Sides {
  const stretches = stretchesOf(before, after);
  // The text in a wildcard's place is marked only if nothing else differs. Then it is the fault, such as "undefined".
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

/** At most about `length` characters. The middle of each long piece is cut, so that the last change still shows. */
export function shorten(pieces: Piece[], length: number): Piece[] {
  if (pieces.reduce((sum, { text }) => sum + text.length, 0) <= length) return pieces;
  const context = Math.ceil(length / 6);
  const lastChange = pieces.map(({ changed }) => changed).lastIndexOf(true);
  const kept: Piece[] = [];
  let room = length;
  for (const [index, { text, changed }] of pieces.entries()) {
    let shown = text;
    if (index !== lastChange && pieces.length > 1 && text.length > 2 * context)
      shown = `${index > 0 ? startOf(text, context) : ''}…${index < pieces.length - 1 ? endOf(text, context) : ''}`;
    if (shown.length > room) return [...kept, { text: `${startOf(shown, room)}…`, changed }];
    kept.push({ text: shown, changed });
    room -= shown.length;
  }
  return kept;
}
