import damerauLevenshtein from 'damerau-levenshtein';

/** Comparing costs the product of two lengths, and nobody mistypes a name this long. */
const LONGEST_COMPARED = 200;

/** Insertions, deletions, substitutions and swaps of neighbours between two words. */
export function editDistance(a: string, b: string): number {
  if (a.length > LONGEST_COMPARED || b.length > LONGEST_COMPARED) return a === b ? 0 : Infinity;
  return damerauLevenshtein(a, b).steps;
}

/** The known words that `word` is likely a typo for, closest first. */
export function nearest(word: string, known: Iterable<string>, count = 1): string[] {
  const lower = word.toLowerCase();
  const tolerance = Math.min(3, Math.max(1, Math.floor(word.length / 3)));
  const scored: [string, number][] = [];
  for (const candidate of known) {
    if (Math.abs(candidate.length - word.length) > tolerance) continue;
    const distance = editDistance(lower, candidate.toLowerCase());
    if (distance <= tolerance) scored.push([candidate, distance]);
  }
  return scored
    .sort((a, b) => a[1] - b[1])
    .slice(0, count)
    .map(([candidate]) => candidate);
}

/** A sentence to append to an error, with its leading space; empty when nothing is close. */
export function didYouMean(word: string, known: Iterable<string>): string {
  const [match] = nearest(word, known);
  return match === undefined ? '' : ` Did you mean "${match}"?`;
}

/** For an unknown name, a known name that is one typo away. Names such as `item1` and `item2` do not count. */
export function lookalikeOf(name: string, known: string[]): string | undefined {
  const letters = (text: string): string => text.replace(/\d/g, '');
  const isTypo = (other: string): boolean =>
    letters(other) !== letters(name) && editDistance(name, other) === 1;
  return known.includes(name) ? undefined : known.find(isTypo);
}
