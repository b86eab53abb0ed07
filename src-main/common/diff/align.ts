import { diffArrays } from 'diff';

/** A run of items that two lists share, or a run in which the items of `after` replace those of `before`. */
export interface Hunk<Before, After> {
  same: boolean;
  /** Its index in the first list. */
  start: number;
  before: Before[];
  after: After[];
}

/** Cuts two lists into hunks, same and changed in turn. Lists that need more than `mostEdits` are one changed hunk. */
export function align<Before, After>(
  before: Before[],
  after: After[],
  isSame: (a: Before, b: After) => boolean = Object.is,
  mostEdits = Infinity,
): Hunk<Before, After>[] {
  const comparator = (a: unknown, b: unknown): boolean => isSame(a as Before, b as After);
  const edits = diffArrays<unknown>(before, after, { comparator, maxEditLength: mostEdits });
  if (!edits) return [{ same: false, start: 0, before, after }];
  const hunks: Hunk<Before, After>[] = [];
  let i = 0;
  let j = 0;
  for (const { added, removed, count } of edits) {
    const same = !added && !removed;
    const last = hunks.at(-1);
    const hunk: Hunk<Before, After> = last?.same === same ? last : { same, start: i, before: [], after: [] };
    if (hunk !== last) hunks.push(hunk);
    if (!added) hunk.before = hunk.before.concat(before.slice(i, i + count));
    if (!removed) hunk.after = hunk.after.concat(after.slice(j, j + count));
    if (!added) i += count;
    if (!removed) j += count;
  }
  return hunks;
}
