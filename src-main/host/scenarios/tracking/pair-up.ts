export type Test<Old, New> = (old: Old, present: New) => boolean;

/** Pairs the items that are most alike first. `likeness` goes from 0 to 1, and a pair needs more than half. */
export interface Closest<Old, New> {
  likeness(old: Old, present: New): number;
}

export type Rule<Old, New> = Test<Old, New> | Closest<Old, New>;

const LEAST_LIKENESS = 0.5;

/**
 * For each item of an edited list, the earlier item that it is, if any. The rules are tried in turn, the surest first,
 * each on the items that are still unpaired.
 */
export function pairUp<Old, New>(earlier: Old[], present: New[], rules: Rule<Old, New>[]): Map<New, Old> {
  const pairs = new Map<New, Old>();
  const unpaired = new Set(earlier);
  for (const rule of rules) {
    const items = present.filter((one) => !pairs.has(one));
    const offers =
      typeof rule === 'function' ? passing(rule, unpaired, items) : closestFirst(rule, unpaired, items);
    for (const { old, item } of offers) if (!pairs.has(item) && unpaired.delete(old)) pairs.set(item, old);
  }
  return pairs;
}

/** Each item with the first earlier one that passes the test. `unpaired` may shrink between two items. */
function* passing<Old, New>(
  test: Test<Old, New>,
  unpaired: Set<Old>,
  items: New[],
): Generator<{ old: Old; item: New }> {
  for (const item of items) {
    for (const old of unpaired) {
      if (!test(old, item)) continue;
      yield { old, item };
      break;
    }
  }
}

function closestFirst<Old, New>(
  rule: Closest<Old, New>,
  unpaired: Set<Old>,
  items: New[],
): { old: Old; item: New }[] {
  return items
    .flatMap((item) =>
      [...unpaired]
        .map((old) => ({ old, item, likeness: rule.likeness(old, item) }))
        .filter(({ likeness }) => likeness > LEAST_LIKENESS),
    )
    .sort((a, b) => b.likeness - a.likeness);
}

/** The share of all their items that two sets have in common. */
export function likenessOf(one: Set<string>, other: Set<string>): number {
  let shared = 0;
  for (const item of one) if (other.has(item)) shared += 2;
  return shared && shared / (one.size + other.size);
}
