// Finds the parts of a text that vary, and puts wildcards there. All texts here are as a scenario writes them.
import { align } from '../../../common/diff/align.js';
import { ANY, followedBy, WORD_CHARACTER } from '../../../scenario-format/variables.js';

const MOST_EDITS = 400;
const NUMBER = String.raw`\d+(?:[.,:]\d+)*`;
const TOKEN = new RegExp(String.raw`\$\$\{|\$\{[^{}]*\}|(?:${NUMBER}|${WORD_CHARACTER})+|\s+|.`, 'gsu');
/** A number with a prefix or a unit, such as `A12` or `12ms`. */
const MARKED_NUMBER = new RegExp(String.raw`^(\p{L}*)(${NUMBER})(\p{L}*)$`, 'u');
/** Wildcards that only such a character keeps apart are parts of one id. */
const JOINED_WILDCARDS = /(?<!\$)\$\{any\}(?:[-_+/=.]*\$\{any\})+/g;
const SPACED_WILDCARDS = /(?<!\$)\$\{any\}(?: \$\{any\})+/g;

const isWildcard = (token = ''): boolean => /^\$\{any(?: as [^{}]+)?\}$/.test(token);
const isSpace = (token = ''): boolean => /^\s/.test(token);
const isWord = (token = ''): boolean => /^[\p{L}\p{N}]/u.test(token);

function tokensOf(text: string): string[] {
  return (text.match(TOKEN) ?? []).flatMap(
    (token) => MARKED_NUMBER.exec(token)?.slice(1).filter(Boolean) ?? token,
  );
}

const joined = (tokens: string[]): string =>
  tokens.reduce((text, token) => (isWildcard(token) ? followedBy(text, token) : text + token), '');

export const countWildcards = (text: string): number => tokensOf(text).filter(isWildcard).length;

/** The text with a wildcard wherever another run's text differs from it. */
export function generalise(text: string, other: string): string {
  if (text === other) return text;
  const tokens = tokensOf(text);
  const others = tokensOf(other);
  if (tokens.length === others.length) {
    for (const [index, token] of others.entries()) if (token !== tokens[index]) tokens[index] = ANY;
  } else {
    for (const { same, start, before, after } of align([...tokens], others, Object.is, MOST_EDITS)) {
      if (same) continue;
      const end = start + before.length;
      if (before.length > 0 && after.length > 0) tokens.fill(ANY, start, end);
      // A wildcard matches at least one character, so one for a part that may be missing takes in a neighbour.
      else if (start > 0) tokens.fill(ANY, start - 1, end);
      else tokens.fill(ANY, start, end + 1);
    }
  }
  return joined(tokens).replace(JOINED_WILDCARDS, () => ANY) || ANY;
}

/**
 * Moves the wildcards of `written` into `came`. Each goes to a part that is known to vary, or else to a new number,
 * or else to the words that have taken just its place. A wildcard that has no such place is dropped.
 */
export function placeWildcards(written: string, came: string): string {
  const old = tokensOf(written).filter((token) => !isSpace(token));
  const count = old.filter(isWildcard).length;
  if (count === 0) return came;
  const tokens = tokensOf(countWildcards(came) > count ? came.replace(SPACED_WILDCARDS, () => ANY) : came);
  const isUnknown = !tokens.includes(ANY);
  const indexes = [...tokens.keys()].filter((index) => !isSpace(tokens[index]));
  const isSame = (token: string, index: number): boolean =>
    isWildcard(token) ? tokens[index] === ANY : token === tokens[index];
  const hunks = align(old, indexes, isSame, MOST_EDITS);
  const free = new Set(hunks.flatMap(({ same, after }) => (same ? [] : after)));
  /** The first of the longest few, so that several wildcards keep their order. */
  const numberAmong = (candidates: number[], wanted: number): number | undefined =>
    candidates
      .filter((index) => isWord(tokens[index]) && /\d/.test(tokens[index] ?? ''))
      .sort((a, b) => (tokens[b]?.length ?? 0) - (tokens[a]?.length ?? 0))
      .slice(0, wanted)
      .sort((a, b) => a - b)[0];

  for (const { same, before, after } of hunks) {
    if (same) {
      after.forEach((index, place) => tokens.splice(index, 1, before[place] ?? ''));
      continue;
    }
    const wildcards = before.filter(isWildcard);
    for (const [place, wildcard] of wildcards.entries()) {
      const near = after.filter((index) => free.has(index));
      const words = near.filter((index) => isWord(tokens[index]));
      const left = wildcards.length - place;
      let from = [...near, ...free].find((index) => tokens[index] === ANY);
      // Where other parts are known to vary, a guess is worth making only for a wildcard that saves a variable.
      if (from === undefined && !isUnknown && wildcard === ANY) continue;
      from ??= numberAmong(near, left) ?? numberAmong([...free], left);
      let to = from;
      if (from === undefined && before.length === 1) {
        from = words[0];
        to = words.at(-1);
      } else if (from === undefined && wildcard !== ANY) {
        // It saves a variable that later steps need, so it takes the nearest word.
        from = words.at(isWildcard(before[0]) ? 0 : -1);
        to = from;
      }
      if (from === undefined || to === undefined) continue;
      for (let index = from; index <= to; index++) free.delete(index);
      tokens.fill('', from, to + 1);
      tokens[from] = wildcard;
    }
  }
  return joined(tokens);
}
