import { escapeRegExp } from '../common/text/regexp.js';
import type { Path } from '../diagnostics/source.js';
import { isObject, type Json } from '../protocol/values.js';

/** `$${` is a literal `${`. */
export const REFERENCE = /\$\$\{|\$\{([^{}]*)\}/g;

/** `${any}` in an expected value matches whatever is there. */
export const ANY_NAME = 'any';
export const ANY = `\${${ANY_NAME}}`;

/** `${any as order}` matches as `${any}` does, and saves what it matched as the variable `order`. */
export function wildcardOf(reference: string): { saves: string | undefined } | undefined {
  const match = /^any(?: as ([^\s{}]+))?$/.exec(reference);
  return match ? { saves: match[1] } : undefined;
}

export const savingAs = (name: string): string => `\${${ANY_NAME} as ${name}}`;

/** Appends a wildcard or a variable to text. A `$` just before it would escape it, so that `$` is dropped. */
export function followedBy(text: string, reference: string): string {
  return text.replace(/\$+$/, '') + reference;
}

/** The name in a string that is one reference and nothing else. */
export function soleReferenceOf(text: string): string | undefined {
  return /^\$\{([^{}]*)\}$/.exec(text)?.[1];
}

export const spell = (value: Json | undefined): string =>
  typeof value === 'string' ? value : JSON.stringify(value);

export function mapLeaves(
  value: unknown,
  change: (leaf: unknown, path: Path) => unknown,
  path: Path = [],
): unknown {
  if (Array.isArray(value)) return value.map((item, index) => mapLeaves(item, change, [...path, index]));
  if (!isObject(value)) return change(value, path);
  const members = Object.entries(value).map(([key, item]) => [key, mapLeaves(item, change, [...path, key])]);
  return Object.fromEntries(members);
}

export function mapStrings(value: unknown, change: (text: string, path: Path) => unknown): unknown {
  return mapLeaves(value, (leaf, path) => (typeof leaf === 'string' ? change(leaf, path) : leaf));
}

/** Each string in a value, with its path. */
export function stringsIn(value: unknown): { text: string; path: Path }[] {
  const found: { text: string; path: Path }[] = [];
  mapStrings(value, (text, path) => found.push({ text, path }));
  return found;
}

/** The names that are referred to, anywhere in a value. */
export function referencesIn(value: unknown): string[] {
  return stringsIn(value).flatMap(({ text }) =>
    [...text.matchAll(REFERENCE)].flatMap(([, name]) => name ?? []),
  );
}

/** A string that is one reference becomes that value, of any type; within other text, a value is written as text. */
export function substitute<T>(value: T, variables: ReadonlyMap<string, Json>): T {
  return mapStrings(value, (text) => {
    const whole = soleReferenceOf(text);
    if (whole !== undefined && variables.has(whole)) return variables.get(whole);
    return text.replace(REFERENCE, (written, name: string | undefined) => {
      if (name === undefined) return '${';
      return variables.has(name) ? spell(variables.get(name)) : written;
    });
  }) as T;
}

export function escapeReferences<T>(value: T): T {
  return mapStrings(value, (text) => text.replaceAll('${', () => '$${')) as T;
}

/** The text as a later step writes it: a wildcard that saves a variable becomes that variable. */
export function withSavedVariables(text: string): string {
  return text.replace(REFERENCE, (written, name: string | undefined) => {
    const saves = wildcardOf(name ?? '')?.saves;
    return saves === undefined ? written : `\${${saves}}`;
  });
}

/** A letter or a digit, except in the scripts that put no space between words. */
export const WORD_CHARACTER = String.raw`(?:(?![\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}])[\p{L}\p{M}\p{N}])`;

/** Puts each variable in the place of its value, in text as it is written. By default, not within a word or a number. */
export function withVariablesIn(
  written: string,
  variables: Iterable<[string, Json]>,
  withinWords = false,
): string {
  const names = new Map<string, string>();
  for (const [name, value] of variables) {
    const text = escapeReferences(spell(value));
    if (text.trim() !== '' && written.includes(text) && !names.has(text)) names.set(text, name);
  }
  if (names.size === 0) return written;
  const values = [...names.keys()].sort((a, b) => b.length - a.length).map(escapeRegExp);
  const edge = withinWords
    ? ''
    : String.raw`(?!(?<=${WORD_CHARACTER})${WORD_CHARACTER}|(?<=\d[.,:])\d|(?<=\d)[.,:]\d)`;
  // After a `$`, a reference would be read as escaped.
  const pattern = new RegExp(String.raw`\$?\$\{[^{}]*\}|(?<!\$)${edge}(?:${values.join('|')})${edge}`, 'gu');
  return written.replace(pattern, (found) => (names.has(found) ? `\${${names.get(found)}}` : found));
}
