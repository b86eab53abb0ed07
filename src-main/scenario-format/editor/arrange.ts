// Joins the entries of a map or a list again, after some were added, removed or moved.
import type { Places } from './former-places.js';
import { columnOf, startOfNode, startsLine, type Collection, type Entry } from './layout.js';

/** The text of an entry. `above` is whole lines, and `below` starts with the rest of the body's last line. */
export interface EntryText {
  above: string;
  body: string;
  below: string;
}

export interface Arrangement {
  entries: Entry[];
  places: Places;
  /** One for each place. */
  texts: EntryText[];
  /** The lines of comments that a removed entry leaves behind. */
  leftBy: (entry: Entry) => string;
  /** Whether a blank line sets a new entry apart. */
  isSpaced: boolean;
  column: number;
}

const BLANK_LINES = /^\n+/;

const withoutComma = (text: string): string => text.replace(/#.*|,/g, (part) => (part === ',' ? '' : part));
const wholeLines = (text: string): string =>
  withoutComma(text.slice(0, text.lastIndexOf('\n') + 1)).replace(/^[ \t]+$/gm, '');

/** Whole lines. What stands between two entries stays in its place when they move. */
export function arrangeLines(
  text: string,
  { entries, places, texts, leftBy, isSpaced, column }: Arrangement,
): string {
  const slots = places.filter((place) => place !== undefined).sort((a, b) => b - a);
  const spacing = isSpaced ? '\n' : '';
  const gapBefore = (index: number): string =>
    index === 0 ? spacing : wholeLines(text.slice(entries[index - 1]?.to, entries[index]?.from));
  const parts: string[] = [];
  const addGap = (gap: string): void => {
    const isApart = parts.length === 0 || parts.at(-1)?.endsWith('\n\n');
    add(isApart ? gap.replace(BLANK_LINES, '') : gap);
  };
  const add = (part: string): unknown => part && parts.push(part);
  let next = 0;
  const passRemoved = (until: number): void => {
    for (const entry of entries.slice(next, until)) {
      const gap = gapBefore(next++);
      if (gap.includes('#')) addGap(gap);
      add(leftBy(entry));
    }
  };
  texts.forEach(({ above, body, below }, index) => {
    const slot = places[index] === undefined ? undefined : slots.pop();
    if (slot !== undefined) passRemoved(slot);
    addGap(slot === undefined ? spacing : gapBefore(next++));
    add(above + ' '.repeat(column) + body + below);
  });
  passRemoved(entries.length);
  return parts.join('');
}

/** The text of a collection in brackets. With comments among its entries, each entry gets a line. */
export function arrangeFlow(
  text: string,
  collection: Collection,
  arrangement: Arrangement,
  isPadded: boolean,
): string {
  const { entries, places, texts, leftBy, column } = arrangement;
  const start = startOfNode(collection);
  const end = (collection.range?.[1] ?? 0) - 1;
  const bracketed = (inner: string): string => `${text[start]}${inner}${text[end]}`;
  const first = entries[0];
  const last = entries.at(-1);
  const gaps = [...entries, undefined].map((entry, index) =>
    text.slice(entries[index - 1]?.end ?? start + 1, entry?.start ?? end),
  );
  const hasComments =
    gaps.some((gap) => gap.includes('#')) ||
    texts.some(({ above, below }) => (above + below).includes('#')) ||
    entries.some((entry, index) => !places.includes(index) && leftBy(entry) !== '');
  if (!hasComments) {
    const opening = gaps[0] ?? '';
    const closing = gaps.at(-1) ?? '';
    const bodies = texts.map(({ body }) => body);
    if (bodies.length === 0) return bracketed('');
    if (opening.includes('\n')) return bracketed(opening + bodies.join(`,${opening}`) + closing);
    return bracketed(isPadded ? ` ${bodies.join(', ')} ` : bodies.join(', '));
  }

  const hasLastComma = withoutComma(gaps.at(-1) ?? '') !== gaps.at(-1);
  const withCommas = texts.map(({ above, body, below }, index) => ({
    above,
    body: index < texts.length - 1 || hasLastComma ? `${body},` : body,
    below: withoutComma(below) || '\n',
  }));
  const head = wholeLines(text.slice(start + 1, first?.from ?? end)).replace(/^(?=#)/, ' ') || '\n';
  const tail = last ? wholeLines(text.slice(last.to, end)) : '';
  const indent = ' '.repeat(startsLine(text, end) ? columnOf(text, end) : column);
  return bracketed(head + arrangeLines(text, { ...arrangement, texts: withCommas }) + tail + indent);
}
