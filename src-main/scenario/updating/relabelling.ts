import { editDistance } from '../../common/nearest.js';
import type { Control } from '../running/view-text.js';

/** Enough to know `driving` for "Drive". */
const STEM_LENGTH = 4;

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/**
 * Whether a control is likely the one that had the label `before`, and not another that has taken its place.
 * A scenario keeps no ids, so this goes by the words: of the new label, or of an id that still tells of the old one.
 */
export function isRelabelled(before: string, { label, id }: Pick<Control, 'label' | 'id'>): boolean {
  const [old, present] = [wordsOf(before), wordsOf(label)];
  const lost = old.filter((word) => !present.includes(word));
  const gained = present.filter((word) => !old.includes(word));
  if (lost.length < old.length && (lost.length === 0 || gained.length === 0)) return true;
  if (editDistance(before.toLowerCase(), label.toLowerCase()) <= before.length / 4) return true;
  const inId = wordsOf(id.replace(/\p{Lu}\p{Ll}/gu, ' $&'));
  const stem = (word: string): string => word.slice(0, STEM_LENGTH);
  return lost.some((word) => inId.some((part) => stem(part) === stem(word)));
}
