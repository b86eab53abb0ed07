const RENEWAL_INTERVAL = 128;
/** Copying more than this at each renewal would cost what it saves. */
const LARGEST_RENEWED = 256;

/**
 * For a map whose entries come and go: call this with a count of those that came, and go on with the map that it gives.
 * V8 links each table that a map discards to the next. Once one of them is old, all that later passes through the map
 * survives the collections of young objects, which cost a busy host a tenth of its time. A copy cuts that chain.
 * The floors for round trips in docs/performance.md need this.
 */
export function renewed<Key, Value>(map: Map<Key, Value>, count: number): Map<Key, Value> {
  return count % RENEWAL_INTERVAL === 0 && map.size <= LARGEST_RENEWED ? new Map(map) : map;
}
