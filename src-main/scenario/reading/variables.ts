import type { Path } from '../../manifest/text/source.js';
import { isObject, type Json } from '../../protocol/values.js';

/** `$${` is a literal `${`. */
const REFERENCE = /\$\$\{|\$\{([^{}]*)\}/g;

/** `${any}` in an expected value matches whatever is there. */
export const ANY_NAME = 'any';
export const ANY = `\${${ANY_NAME}}`;

export function mapStrings(
  value: unknown,
  change: (text: string, path: Path) => unknown,
  path: Path = [],
): unknown {
  if (typeof value === 'string') return change(value, path);
  if (Array.isArray(value)) return value.map((item, index) => mapStrings(item, change, [...path, index]));
  return isObject(value)
    ? Object.fromEntries(
        Object.entries(value).map(([key, item]) => [key, mapStrings(item, change, [...path, key])]),
      )
    : value;
}

export function referencesIn(text: string): string[] {
  return [...text.matchAll(REFERENCE)].flatMap(([, name]) => name ?? []);
}

/** A string that is one reference becomes that value, of any type; within other text, a value is spelt out. */
export function substitute<T>(value: T, variables: ReadonlyMap<string, Json>): T {
  return mapStrings(value, (text) => {
    const whole = /^\$\{([^{}]*)\}$/.exec(text)?.[1];
    if (whole !== undefined && variables.has(whole)) return variables.get(whole);
    return text.replace(REFERENCE, (written, name: string | undefined) => {
      const found = name === undefined ? '${' : variables.has(name) ? variables.get(name) : written;
      return typeof found === 'string' ? found : JSON.stringify(found);
    });
  }) as T;
}

/** Like `substitute`, for values that are compared: there, the text `${any}` must not become the wildcard. */
export function substituteExpected<T>(value: T, variables: ReadonlyMap<string, Json>): T {
  const literally = { asymmetricMatch: (actual: unknown) => actual === ANY, toJSON: () => ANY };
  return mapStrings(value, (text) => (text === `$${ANY}` ? literally : substitute(text, variables))) as T;
}

export function escapeReferences<T>(value: T): T {
  return mapStrings(value, (text) => text.replaceAll('${', () => '$${')) as T;
}
