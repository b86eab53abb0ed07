// The usual ways in which a secret is written within other text, and the patterns that find it in any of them.
import { escapeRegExp } from '../text/regexp.js';

const bytesOf = (text: string): number[] => [...new TextEncoder().encode(text)];
const hexOf = (bytes: number[]): string[] => bytes.map((byte) => byte.toString(16).padStart(2, '0'));
const base64Of = (bytes: number[]): string => btoa(bytes.map((byte) => String.fromCharCode(byte)).join(''));

/** Each can be made again from the secret, so a scenario can name it. */
export const ENCODINGS: Record<'url' | 'form' | 'json' | 'base64' | 'hex', (text: string) => string> = {
  url: (text) => hexEscaped(text, /[^\w.!~*'()-]/gu),
  form: (text) => hexEscaped(text, /[^\w.* -]/gu).replaceAll(' ', '+'),
  json: (text) => JSON.stringify(text).slice(1, -1),
  base64: (text) => base64Of(bytesOf(text)),
  hex: (text) => hexOf(bytesOf(text)).join(''),
};

function hexEscaped(text: string, special: RegExp): string {
  return text.replace(special, (character) => `%${hexOf(bytesOf(character)).join('%').toUpperCase()}`);
}

const NAMED_ENTITIES: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' };
const SHORT_ESCAPES: Record<string, string> = { '\n': 'n', '\r': 'r', '\t': 't' };

const inEitherCase = (hex: string): string =>
  hex.replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);

/** A character as itself, or escaped for a URL, JSON, HTML or a scenario. The first two may be escaped twice. */
function anySpellingOf(character: string): string {
  if (/[a-z\d]/i.test(character)) return character;
  const point = character.codePointAt(0) ?? 0;
  const units = character.split('').map((unit) => unit.charCodeAt(0).toString(16).padStart(4, '0'));
  const spellings = [
    hexOf(bytesOf(character))
      .map((byte) => `%(?:25)?${inEitherCase(byte)}`)
      .join(''),
    units.map((unit) => String.raw`\\{1,4}u${inEitherCase(unit)}`).join(''),
    `&(?:#0*${point}|#x0*${inEitherCase(point.toString(16))}|${NAMED_ENTITIES[character] ?? '#'});`,
    String.raw`\\{1,7}${escapeRegExp(SHORT_ESCAPES[character] ?? character)}`,
    ...(character === ' ' ? [String.raw`\+`, '%2[Bb]'] : []),
    ...(character === '$' ? [String.raw`\$\$(?=\{)`] : []),
    ...(character === '\n' ? [String.raw`\r\n`] : []),
    escapeRegExp(character),
  ];
  return `(?:${spellings.join('|')})`;
}

/** Matches the secret with any of its characters escaped, and in hexadecimal. */
export function escapedPattern(secret: string): string {
  return `${[...secret].map(anySpellingOf).join('')}|${inEitherCase(hexOf(bytesOf(secret)).join(''))}`;
}

/**
 * Matches the characters that the secret gives within any base64, such as that of `user:password`. They depend on
 * where it starts in a group of three bytes. Those that it shares with its neighbours are left out.
 */
export function base64Pattern(secret: string): string {
  const bytes = bytesOf(secret);
  const cores = [0, 1, 2].map((offset) =>
    base64Of([...Array<number>(offset).fill(0), ...bytes]).slice(
      Math.ceil((offset * 4) / 3),
      Math.floor(((offset + bytes.length) * 4) / 3),
    ),
  );
  const spell = (character: string): string =>
    `(?:${anySpellingOf(character)}|${character === '+' ? '-' : '_'})`;
  return cores.map((core) => core.replace(/[+/]/g, spell)).join('|');
}

/** The text of some base64, if encoding that gives the same again. */
export function decodedBase64(encoded: string): string | undefined {
  try {
    const bytes = Uint8Array.from(atob(encoded), (byte) => byte.charCodeAt(0));
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return base64Of(bytesOf(text)) === encoded ? text : undefined;
  } catch {
    return undefined;
  }
}
