// Hides the values of secrets behind placeholders, such as `[secret:MAIL_PASSWORD]`, and puts them back.
import { invalidCommand } from '../../protocol/errors.js';
import { isObject, own } from '../../protocol/values.js';
import { escapeRegExp } from '../text/regexp.js';
import { base64Pattern, decodedBase64, ENCODINGS, escapedPattern } from './encodings.js';

/** A shorter value, such as `test`, is part of many ordinary words. */
export const SHORTEST_FOUND_IN_TEXT = 8;
/** Stands for an encoding that cannot be made again. */
export const ENCODED = 'encoded';
/** Its group is an expression: a name, then perhaps an encoding, then for base64 perhaps the text around the secret. */
export const PLACEHOLDER = /\[secret:(\w+(?::[^[\]{}]*)?)\]/g;

/** Under these keys are the host's own words, which may quote a value that is cut short. */
const WORDING = new Set(['message', 'detail', 'headline', 'thrown', 'warning', 'step', 'title', 'name']);
/** Under these keys the host has one of a few fixed words, such as `failed`. A short secret may be the same word. */
const CHOICES = new Set(
  `kind type state stateAtExport status outcome verdict stream reason why how runner mark severity phase role shell
  dialect direction`.split(/\s+/),
);
const SHORTEST_CUT = 4;
const BASE64_CHARACTER = /[\w+/-]/;

const placeholder = (...parts: string[]): string => `[secret:${parts.join(':')}]`;

/** Changes the parts of a text that are not placeholders. */
function aroundPlaceholders(text: string, change: (part: string) => string): string {
  if (!text.includes('[secret:')) return change(text);
  return text
    .split(PLACEHOLDER)
    .map((part, index) => (index % 2 === 1 ? placeholder(part) : change(part)))
    .join('');
}

function mapTexts(value: unknown, change: (text: string, key: string | null) => string, key = ''): unknown {
  if (typeof value === 'string') return change(value, key);
  if (Array.isArray(value)) return value.map((item) => mapTexts(item, change, key));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [change(name, null), mapTexts(item, change, name)]),
  );
}

const anyOf = (texts: string[], patternOf: (text: string) => string): RegExp =>
  new RegExp([...new Set(texts)].map(patternOf).join('|'), 'g');

interface Finder {
  name: string;
  value: string;
  escaped: RegExp;
  base64: RegExp;
}

export class Secrets {
  static readonly NONE = new Secrets({});
  readonly isEmpty: boolean;
  private readonly short: [name: string, value: string][];
  /** Longest first, since one secret may hold another. */
  private readonly finders: Finder[];

  /** A secret that is not set has null. */
  constructor(readonly values: Readonly<Record<string, string | null>>) {
    const set = Object.entries(values).filter((entry): entry is [string, string] => Boolean(entry[1]));
    this.isEmpty = set.length === 0;
    this.short = set.filter(([, value]) => value.length < SHORTEST_FOUND_IN_TEXT);
    this.finders = set
      .filter(([, value]) => value.length >= SHORTEST_FOUND_IN_TEXT)
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([name, value]) => {
        // A secret of several lines, such as a key, is printed line by line.
        const lines = value.split(/\s*\n\s*/).filter((line) => line.length >= SHORTEST_FOUND_IN_TEXT);
        // JSON or a form that holds it is often encoded again as a whole.
        const { json, url, form } = ENCODINGS;
        return {
          name,
          value,
          escaped: anyOf([value, json(value), ...lines], escapedPattern),
          base64: anyOf([value, json(value), url(value), form(value)], base64Pattern),
        };
      });
  }

  /** A copy of any JSON, with a placeholder wherever a text or a key holds a secret. */
  mask<T>(value: T): T {
    if (this.isEmpty) return value;
    return mapTexts(value, (text, key) => {
      const masked = this.maskLong(text);
      if (key === null || (CHOICES.has(key) && /^[a-z]+$/.test(text))) return masked;
      return WORDING.has(key) ? this.maskCut(this.maskShort(masked)) : this.maskShort(masked);
    }) as T;
  }

  /** For a message, which may quote a value that is cut short. */
  maskMessage(message: string): string {
    return this.mask({ message }).message;
  }

  /** The last place up to `most` at which a text can be cut with no secret in both parts. */
  cutOf(text: string, most: number): number {
    const patterns =
      most < text.length ? this.finders.flatMap(({ escaped, base64 }) => [escaped, base64]) : [];
    const starts = patterns.flatMap((pattern) =>
      [...text.matchAll(pattern)].flatMap(({ 0: found, index = 0 }) =>
        index > 0 && index < most && index + found.length > most ? index : [],
      ),
    );
    return Math.min(most, ...starts);
  }

  /** The reverse of `mask`. It throws for an encoding that cannot be made again. */
  reveal<T>(value: T): T {
    if (this.isEmpty) return value;
    return mapTexts(value, (text) =>
      text.replace(PLACEHOLDER, (whole, expression: string) =>
        own(this.values, expression.split(':')[0] ?? '') ? this.valueOf(expression) : whole,
      ),
    ) as T;
  }

  /** The text that an expression stands for. It throws if the secret is not set. */
  valueOf(expression: string): string {
    const [name = '', encoding, ...around] = expression.split(':');
    const value = own(this.values, name);
    if (value === undefined) throw invalidCommand(`${name} is not among the "secrets" of storyscope.json.`);
    if (!value)
      throw invalidCommand(
        `The secret ${name} is not set. Set that environment variable, or put it in .env.`,
      );
    if (encoding === undefined) return value;
    const encode = own<(text: string) => string>(ENCODINGS, encoding);
    if (!encode)
      throw invalidCommand(
        `This holds ${name} in a form that cannot be made again. Show secrets, and try again.`,
      );
    return encode(
      around.length > 0 ? around.join(':').replace(/<(\w+)>/g, (_, one: string) => this.valueOf(one)) : value,
    );
  }

  private maskLong(text: string): string {
    if (text.length < SHORTEST_FOUND_IN_TEXT) return text;
    let masked = text;
    for (const finder of this.finders) {
      masked = aroundPlaceholders(masked, (part) =>
        part.replace(finder.escaped, (found) => placeholderOf(finder, found)),
      );
      masked = aroundPlaceholders(masked, (part) => this.maskBase64(part, finder));
    }
    return masked;
  }

  /** Only a whole value, which may stand in quotes within a text. */
  private maskShort(text: string): string {
    let masked = text;
    for (const [name, value] of this.short) {
      if (masked === value) return placeholder(name);
      if (masked.includes(value))
        masked = masked.replace(
          new RegExp(`(?<=["'“])${escapeRegExp(value)}(?=["'”])`, 'g'),
          placeholder(name),
        );
    }
    return masked;
  }

  /** The start of a secret before an ellipsis, or its end after one. */
  private maskCut(text: string): string {
    const parts = text.split('…');
    for (const { name, value } of parts.length > 1 ? this.finders : [])
      for (const [index, part] of parts.entries()) {
        const lengths = Array.from(
          { length: value.length - SHORTEST_CUT },
          (_, less) => value.length - 1 - less,
        );
        const start =
          index < parts.length - 1 && lengths.find((length) => part.endsWith(value.slice(0, length)));
        const rest = start ? part.slice(0, -start) + placeholder(name, ENCODED) : part;
        const end = index > 0 && lengths.find((length) => rest.startsWith(value.slice(-length)));
        parts[index] = end ? placeholder(name, ENCODED) + rest.slice(end) : rest;
      }
    return parts.join('…');
  }

  /** Hides each whole run of base64 that holds the secret, since the characters beside it have some of its bits. */
  private maskBase64(text: string, finder: Finder): string {
    let masked = '';
    let done = 0;
    for (const { 0: core, index = 0 } of text.matchAll(finder.base64)) {
      if (index < done) continue;
      const alone = ENCODINGS.base64(finder.value);
      let start = index;
      let end = index + core.length;
      if (alone.endsWith('=') && text.startsWith(alone, index) && (index === 0 || text[index - 1] === '/'))
        end = index + alone.length;
      else {
        while (start > done && BASE64_CHARACTER.test(text.charAt(start - 1))) start--;
        while (BASE64_CHARACTER.test(text.charAt(end))) end++;
        while (text[end] === '=') end++;
      }
      masked += text.slice(done, start) + this.placeholderOfBase64(finder, text.slice(start, end));
      done = end;
    }
    return masked + text.slice(done);
  }

  private placeholderOfBase64({ name, value }: Finder, run: string): string {
    const text = decodedBase64(run);
    if (text === value) return placeholder(name, 'base64');
    if (text === undefined || /[[\]{}<>\p{Cc}]/u.test(text) || !text.includes(value))
      return placeholder(name, ENCODED);
    const around = this.maskLong(text).replace(PLACEHOLDER, '<$1>');
    return /<\w+:/.test(around) ? placeholder(name, ENCODED) : placeholder(name, 'base64', around);
  }
}

function placeholderOf({ name, value }: Finder, found: string): string {
  if (found === value || found === value.replaceAll('${', () => '$${')) return placeholder(name);
  const [encoding = ENCODED] = Object.entries(ENCODINGS).find(([, encode]) => encode(value) === found) ?? [];
  return placeholder(name, encoding);
}
