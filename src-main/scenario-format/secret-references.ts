// A scenario reads a secret as `${env.NAME}`, and never holds its value.
import { ENCODED, PLACEHOLDER, type Secrets } from '../common/secrets/secrets.js';
import { ANY, mapStrings, REFERENCE, referencesIn } from './variables.js';

const PREFIX = 'env.';

export const isSecretReference = (reference: string): boolean => reference.startsWith(PREFIX);

/** What follows `env.`: the secret's name, and perhaps an encoding. */
export const expressionOf = (reference: string): string => reference.slice(PREFIX.length);

export const secretVariable = (expression: string): string => `\${${PREFIX}${expression}}`;

/** The names of the secrets that a value refers to. */
export function secretsIn(value: unknown): string[] {
  const expressions = referencesIn(value).filter(isSecretReference).map(expressionOf);
  return [...new Set(expressions.map((expression) => expression.split(':')[0] ?? ''))];
}

/** Written values, with a variable in the place of each secret. One whose encoding cannot be made again gets a wildcard. */
export function withSecretVariables<T>(written: T, secrets: Secrets): T {
  if (secrets.isEmpty) return written;
  return mapStrings(secrets.mask(written), (text) =>
    text.replace(PLACEHOLDER, (_, expression: string) =>
      expression.endsWith(`:${ENCODED}`) ? ANY : secretVariable(expression),
    ),
  ) as T;
}

/** Puts in the values of secrets alone. Other references, and escapes, stay as they are written. */
export function withSecretValues<T>(value: T, values: ReadonlyMap<string, string>): T {
  if (values.size === 0) return value;
  return mapStrings(value, (text) =>
    text.replace(REFERENCE, (written, name: string | undefined) => values.get(name ?? '') ?? written),
  ) as T;
}
