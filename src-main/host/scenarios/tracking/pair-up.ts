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

/** Whether two lists have more than half of all their items in common. */
export function areAlike(first: string[], second: string[]): boolean {
  const [one, other] = [new Set(first), new Set(second)];
  const shared = 2 * [...one].filter((item) => other.has(item)).length;
  return shared > (one.size + other.size) / 2;
}
