import { append, groupBy } from '../common/collections.js';
import { editDistance } from '../common/text/nearest.js';
import { typesOfFilter, type WrittenFilter } from './filters.js';

/** Short names often differ by one letter on purpose (`int`, `uint`), and nobody types very long names by hand. */
const SHORTEST = 5;
const LONGEST = 200;

/** A type in the same namespace as its action counts a little more, since the action confirms its spelling. */
export function countTypeUses(filters: WrittenFilter[], uses: Map<string, number>): void {
  for (const filter of filters) {
    for (const { type } of typesOfFilter(filter)) {
      const isConfirmed =
        type.includes('.') && filter.action.startsWith(type.slice(0, type.lastIndexOf('.') + 1));
      uses.set(type, (uses.get(type) ?? 0) + (isConfirmed ? 1.25 : 1));
    }
  }
}

/**
 * Maps each type that looks like a typo to the type that was probably meant. Of two similar types, the rarer
 * is the typo; if both are as common, each maps to the other. A type that has a schema is never a typo, nor
 * are types that differ only in their numbers, such as `v1` and `v2`.
 */
export function findSimilarTypes(
  counted: ReadonlyMap<string, number>,
  withSchemas: Iterable<string> = [],
): Map<string, string> {
  const uses = new Map(counted);
  for (const type of withSchemas) uses.set(type, Infinity);
  const comparable = [...uses.keys()].filter(({ length }) => length >= SHORTEST && length <= LONGEST);
  const byShape = groupBy(comparable, (type) => type.replace(/\d+/g, '0'));
  // Two words one edit apart become equal when at most one letter is dropped from each.
  const neighbours = new Map<string, string[]>();
  for (const shape of byShape.keys()) {
    const variants = new Set([
      shape,
      ...Array.from({ length: shape.length }, (_, at) => shape.slice(0, at) + shape.slice(at + 1)),
    ]);
    for (const variant of variants) append(neighbours, variant, shape);
  }

  const similar = new Map<string, string>();
  const count = (type: string): number => uses.get(type) ?? 0;
  for (const shapes of neighbours.values()) {
    if (shapes.length < 2) continue;
    const alike = shapes.flatMap((shape) => byShape.get(shape) ?? []);
    for (const types of groupBy(alike, (type) => type.replace(/\D/g, '')).values()) {
      for (const type of types) {
        const meant = types.find(
          (other) => other !== type && count(other) >= count(type) && editDistance(type, other) === 1,
        );
        if (meant !== undefined && count(type) < Infinity && !similar.has(type)) similar.set(type, meant);
      }
    }
  }
  return similar;
}
