/**
 * Where a page of `size` lines must start to hold those just before the line `first`. Ids have gaps, as each
 * form of a progress bar takes one and a filter hides others, so stepping back by a page may find nothing.
 */
export async function startOfEarlierPage(
  first: number,
  size: number,
  idAfter: (id: number) => Promise<number | undefined>,
): Promise<number> {
  const hasEarlier = async (after: number): Promise<boolean> => ((await idAfter(after)) ?? first) < first;
  let low = 0;
  let high = Math.max(0, first - size);
  if (await hasEarlier(high)) return high;
  while (high - low > size) {
    const middle = Math.floor((low + high) / 2);
    if (await hasEarlier(middle)) low = middle;
    else high = middle;
  }
  return low;
}
