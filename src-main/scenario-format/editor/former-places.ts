import { align } from '../../common/diff/align.js';
import { pairByLikeness } from '../../common/diff/pairing.js';
import { sameJson } from '../../common/json/same-json.js';
import { isObject } from '../../protocol/values.js';

/** For each entry of a collection after an edit, its index before the edit. A new entry has none. */
export type Places = (number | undefined)[];

/** Aligning takes quadratic time, so lists that differ in more items are paired by position and likeness alone. */
const MOST_EDITS = 400;

const wordsOf = (value: unknown): string =>
  isObject(value) || Array.isArray(value) ? Object.values(value).map(wordsOf).join(' ') : String(value);

/** For each item of the new list, the index of the old item that it is or that it rewords. */
export function formerPlaces(before: unknown[], after: unknown[]): Places {
  const changed = after.filter((item, index) => !sameJson(item, before[index]));
  if (before.length === after.length && changed.length <= 1) return [...after.keys()];
  return align(before, after, sameJson, MOST_EDITS).flatMap((hunk) => {
    if (hunk.same) return hunk.after.map((_, index) => hunk.start + index);
    const [old = [], fresh = []] = [hunk.before, hunk.after].map((items) =>
      items.map((item, index) => ({ text: wordsOf(item), place: hunk.start + index })),
    );
    const pairs = pairByLikeness(fresh, old, true);
    return fresh.map((item) => pairs.get(item)?.place);
  });
}
