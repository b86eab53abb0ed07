import type { Control } from '../../automation/view-lines.js';
import { editDistance } from '../../common/text/nearest.js';

/** Enough to know `driving` for "Drive". */
const STEM_LENGTH = 4;
/** In a shorter label, one letter makes another word. */
const SHORTEST_RESPELT = 6;
const NEGATION = /^(?:no|not|never|without|\p{L}+n['’]t)$/u;

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}'’]+/gu) ?? [];
const stemOf = (word: string): string => word.slice(0, STEM_LENGTH);

/**
 * Whether a control is likely the one that had the label `before`, and not another that has taken its place.
 * A scenario keeps no ids, so this goes by the words: of the new label, or of an id that still tells of the old one.
 */
export function isRelabelled(before: string, { kind, label, id }: Omit<Control, 'tap'>): boolean {
  const old = wordsOf(before);
  const present = wordsOf(label);
  const lost = old.filter((word) => !present.includes(word));
  const gained = present.filter((word) => !old.includes(word));
  const changed = [...lost, ...gained];
  if (changed.some((word) => NEGATION.test(word))) return false;
  // In a button a number is a count or a price, and in an item it may be all that tells one from another.
  if (changed.length > 0 && changed.every((word) => /^\d+$/.test(word))) return kind !== 'item';

  const isLongerOrShorter = lost.length < old.length && (lost.length === 0 || gained.length === 0);
  const isRespelt = before.length >= SHORTEST_RESPELT && editDistance(old.join(''), present.join('')) <= 1;
  const inId = wordsOf(id.replace(/\p{Lu}\p{Ll}/gu, ' $&')).map(stemOf);
  return isLongerOrShorter || isRespelt || lost.some((word) => inId.includes(stemOf(word)));
}
