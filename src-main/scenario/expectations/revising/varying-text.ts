// Finds the parts of a text that vary, and puts wildcards there. All texts here are as a scenario writes them.
import { align } from '../../../common/diff/align.js';
import {
  ANY,
  followedBy,
  soleReferenceOf,
  spell,
  WORD_CHARACTER,
} from '../../../scenario-format/variables.js';
import type { Variables } from '../../../scenario-format/wildcards.js';

const MOST_EDITS = 400;
const NUMBER = String.raw`\d+(?:[.,:]\d+)*`;
const IS_NUMBER = new RegExp(`^${NUMBER}$`);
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

/** Whether `came` has at least half of the words of `written`, and so is likely to say the same thing. */
export function keepsMostWords(written: string, came: string): boolean {
  const words = tokensOf(written.toLowerCase()).filter(isWord);
  const present = new Set(tokensOf(came.toLowerCase()));
  return words.filter((word) => present.has(word)).length >= words.length / 2;
}

/**
 * Moves variables of `written` into `came`, which does not have their `values` any more. One that held a number goes
 * to a new number, and another to the word that has taken just its place. `moved` has the text that each stands for.
 */
export function placeVariables(
  written: string,
  came: string,
  values: Variables,
): { text: string; moved: Map<string, string> } {
  const tokens = tokensOf(came);
  const indexes = [...tokens.keys()].filter((index) => !isSpace(tokens[index]));
  const old = tokensOf(written).filter((token) => !isSpace(token));
  const hunks = align(old, indexes, (token, index) => token === tokens[index], MOST_EDITS).filter(
    ({ same }) => !same,
  );
  const moved = new Map<string, string>();
  for (const { before, after } of hunks) {
    for (const [place, token] of before.entries()) {
      const name = soleReferenceOf(token) ?? '';
      if (!values.has(name) || moved.has(name)) continue;
      const inItsPlace = before.length === after.length ? after.slice(place, place + 1) : [];
      const index = IS_NUMBER.test(spell(values.get(name)))
        ? [...inItsPlace, ...after, ...hunks.flatMap((hunk) => hunk.after)].find((one) =>
            IS_NUMBER.test(tokens[one] ?? ''),
          )
        : inItsPlace.find((one) => isWord(tokens[one]));
      // After a `$`, a reference would be read as escaped.
      if (index === undefined || tokens[index - 1] === '$') continue;
      moved.set(name, tokens[index] ?? '');
      tokens[index] = token;
    }
  }
  return { text: tokens.join(''), moved };
}

/**
 * Moves the wildcards of `written` into `came`. Each goes to a part that is known to vary. Failing that, if the text
 * still says the same thing, it goes to a new number or to the words that have taken just its place, and `guessed`
 * is told what it covers. A wildcard that has no such place is dropped.
 */
export function placeWildcards(written: string, came: string, guessed: (text: string) => void): string {
  const old = tokensOf(written).filter((token) => !isSpace(token));
  const count = old.filter(isWildcard).length;
  if (count === 0) return came;
  const tokens = tokensOf(countWildcards(came) > count ? came.replace(SPACED_WILDCARDS, () => ANY) : came);
  const isUnknown = !tokens.includes(ANY);
  const isReworded = keepsMostWords(written, came);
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
      const isGuess = from === undefined;
      const isWorthGuessing = isUnknown && (isReworded || before.length === 1);
      // Later steps need a wildcard that saves a variable, so its place is guessed in any case.
      if (isGuess && !isWorthGuessing && wildcard === ANY) continue;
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
      if (isGuess) guessed(tokens.slice(from, to + 1).join(''));
      for (let index = from; index <= to; index++) free.delete(index);
      tokens.fill('', from, to + 1);
      tokens[from] = wildcard;
    }
  }
  return joined(tokens);
}
