import damerauLevenshtein from 'damerau-levenshtein';

/** Comparing costs the product of two lengths, and nobody mistypes a name this long. */
const LONGEST_COMPARED = 200;

/** Insertions, deletions, substitutions and swaps of neighbours between two words. */
export function editDistance(a: string, b: string): number {
  if (a.length > LONGEST_COMPARED || b.length > LONGEST_COMPARED) return a === b ? 0 : Infinity;
  return damerauLevenshtein(a, b).steps;
}

const MOST_TYPOS = 3;
/** With more typos than this allows, too little of a word is left to recognise. */
const LETTERS_PER_TYPO = 3;
const PARTS = /[^\s./:_-]+|./gs;

/** The length of `word` without the parts that it shares with `other` at each end, such as `com.example.` */
function ownLength(word: string, other: string): number {
  const ours = word.match(PARTS) ?? [];
  const theirs = other.match(PARTS) ?? [];
  while (ours.length > 0 && ours[0] === theirs[0]) for (const parts of [ours, theirs]) parts.shift();
  while (ours.length > 0 && ours.at(-1) === theirs.at(-1)) for (const parts of [ours, theirs]) parts.pop();
  return ours.join('').length;
}

function isTypo(word: string, meant: string, distance: number): boolean {
  if (distance > 1) return distance <= MOST_TYPOS && distance * LETTERS_PER_TYPO <= ownLength(word, meant);
  const [short, long] = word.length < meant.length ? [word, meant] : [meant, word];
  // Of two very short words, `ot` is a typo for `to`, and `go` is not.
  return long.length >= LETTERS_PER_TYPO || (short !== '' && [...short].every((one) => long.includes(one)));
}

/** The known words that `word` is likely a typo for, closest first. */
export function nearest(word: string, known: Iterable<string>, count = 1): string[] {
  const lower = word.toLowerCase();
  const scored: [string, number][] = [];
  for (const candidate of known) {
    if (Math.abs(candidate.length - word.length) > MOST_TYPOS) continue;
    const meant = candidate.toLowerCase();
    const distance = editDistance(lower, meant);
    if (isTypo(lower, meant, distance)) scored.push([candidate, distance]);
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
  const isAlike = (other: string): boolean =>
    letters(other) !== letters(name) && editDistance(name, other) === 1 && isTypo(name, other, 1);
  return known.includes(name) ? undefined : known.find(isAlike);
}
