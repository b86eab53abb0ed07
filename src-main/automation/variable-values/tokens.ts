// Cuts text into tokens, so that an id, a time or an address is one token wherever it stands.
import { ENTITY_REFERENCE } from '../../common/entity-references.js';
import { escapeRegExp } from '../../common/text/regexp.js';
import { TOKEN_PATTERN } from '../../protocol/values.js';
import { TIME_PATTERN } from './times.js';

const UUID = '[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}';
const ENTITY = ENTITY_REFERENCE.source;
/** A trace has `[token]` where its story had one. */
const ADDRESS = String.raw`${TOKEN_PATTERN}|\[token\]|(?:127\.0\.0\.1|localhost):\d+`;
/** It has a letter, and is not the end of a word with a timestamp after it, as in `cache1766663796000`. */
const HEX = String.raw`(?=\d*[a-f])(?![a-f]{1,11}\d{13,}\b)[0-9a-f]{12,}`;
const LONG_NUMBER = String.raw`\d{10,}(?:\.\d+)?`;
const WORD = /(\d+\.\d+|[A-Za-z\d]+)/;

export const IS_UUID = new RegExp(`^${UUID}$`);
export const IS_ENTITY = new RegExp(`^${ENTITY}$`);
export const IS_ADDRESS = new RegExp(`^(?:${ADDRESS})$`);
export const IS_HEX = new RegExp(`^${HEX}$`);

/** Tokens are at the odd indexes of the result, and the text between them is at the even ones. */
export type Tokenizer = (text: string) => string[];

/** Each of the `phrases` is one token too. `word` has one group, and cuts the rest of the text. */
export function createTokenizer(phrases: string[] = [], word = WORD): Tokenizer {
  const longestFirst = [...new Set(phrases)].sort((a, b) => b.length - a.length).map(escapeRegExp);
  const bounded = [TIME_PATTERN, LONG_NUMBER, ...longestFirst].join('|');
  const shapes = new RegExp(
    String.raw`(${UUID}|${ENTITY}|${ADDRESS}|(?<!\d\.?)(?:${HEX}|(?:${bounded})(?!\.?\d)))`,
  );
  return (text) => {
    const parts = text.split(shapes);
    // Most text has none of the shapes, and `flatMap` is slow.
    if (parts.length === 1) return text.split(word);
    return parts.flatMap((part, index) => (index % 2 === 1 ? part : part.split(word)));
  };
}

/** Its `T` and `Z` stand among digits. Whether a time varies is judged by the clock. */
const ISO_TIME = /^\d{4}-\d\d-\d\dT\d\d:/;

/** Letters and digits, or capitals and small letters, alternate more often than in a word or a serial number. */
export function looksRandom(token: string): boolean {
  if (token.length < 8 || ISO_TIME.test(token)) return false;
  const turns =
    (token.match(/\d(?=[a-z])|[a-z](?=\d)/gi)?.length ?? 0) + (token.match(/[a-z][A-Z]/g)?.length ?? 0) / 2;
  const isCamelCase =
    /[A-Z]/.test(token) && (token.match(/[a-z]{4,}/g) ?? []).some((word) => /[aeiou].+[aeiou]/.test(word));
  return turns >= 2 && !isCamelCase;
}
