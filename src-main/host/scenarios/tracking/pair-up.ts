export type Rule<Old, New> = (old: Old, present: New) => boolean;

/**
 * For each item of an edited list, the earlier item that it is, if any. The rules are tried in turn, the surest first,
 * each on the items that are still unpaired.
 */
export function pairUp<Old, New>(earlier: Old[], present: New[], rules: Rule<Old, New>[]): Map<New, Old> {
  const pairs = new Map<New, Old>();
  const unpaired = [...earlier];
  for (const rule of rules) {
    for (const item of present.filter((one) => !pairs.has(one))) {
      const index = unpaired.findIndex((old) => rule(old, item));
      const [found] = index < 0 ? [] : unpaired.splice(index, 1);
      if (found) pairs.set(item, found);
    }
  }
  return pairs;
}

/** Whether two sets have more than half of all their items in common. */
export function areAlike(one: Set<string>, other: Set<string>): boolean {
  let shared = 0;
  for (const item of one) if (other.has(item)) shared += 2;
  return shared > (one.size + other.size) / 2;
}
