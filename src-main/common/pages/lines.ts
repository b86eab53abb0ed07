import type { PageReading, SeenLine } from '../../protocol/schemas/pages.js';
import { plural } from '../text/words.js';
import { MOST_SEEN_LINES } from './limits.js';

/** Stands for a password of any length. */
export const HIDDEN_PASSWORD = '••••••••';

/** Layout decides where a page has spaces, so two of its texts are the same if they differ only in those. */
export const withoutSpaces = (text: string): string => text.normalize().replace(/\s+/g, '');

/** The reading with no more lines than a story stores. */
export function shortenedReading<Reading extends PageReading>(reading: Reading): Reading {
  const cut = reading.lines.length - MOST_SEEN_LINES;
  if (cut <= 0) return reading;
  return { ...reading, lines: reading.lines.slice(0, MOST_SEEN_LINES), more: cut + (reading.more ?? 0) };
}

/** Its first lines, and then one that counts the rest. */
export function linesOfReading(reading: PageReading): SeenLine[] {
  const { lines, more } = shortenedReading(reading);
  return more ? [...lines, { kind: 'text', text: `… and ${plural(more, 'more line')}` }] : lines;
}
