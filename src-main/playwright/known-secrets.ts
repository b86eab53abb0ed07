// Titles and errors end up in Playwright's reports. A worker runs one test at a time, so it has one host's secrets.
import { isMatcher, isPlain } from '../automation/match.js';
import { ENCODED, Secrets } from '../common/secrets/secrets.js';
import type { Call } from '../protocol/methods/index.js';
import { isObject } from '../protocol/values.js';
import { expressionOf, isSecretReference } from '../scenario-format/secret-references.js';
import { REFERENCE } from '../scenario-format/variables.js';
import { secretsOf } from '../scenario/runner/run-secrets.js';

let known = Secrets.NONE;

export async function learnSecrets(call: Call): Promise<void> {
  known = await secretsOf(call);
}

export const withoutSecrets = (text: string): string => known.maskMessage(text);

/** Puts in the value of each `${env.NAME}`, and of each placeholder, which a copied test has. Patterns stay as they are. */
export function withSecrets<T>(value: T): T {
  if (Object.keys(known.values).length === 0) return value;
  if (Array.isArray(value)) return value.map(withSecrets) as T;
  if (typeof value === 'string') return known.reveal(value).replace(REFERENCE, valueOfReference) as T;
  if (!isObject(value) || isMatcher(value) || !isPlain(value)) return value;
  return Object.fromEntries(Object.entries(value).map((entry) => entry.map(withSecrets))) as T;
}

function valueOfReference(written: string, name = ''): string {
  return isSecretReference(name) ? known.valueOf(expressionOf(name)) : written;
}

/** The window takes a placeholder for its secret, so Playwright's trace need not have the value. */
export function asTyped<T>(value: T): T {
  const masked = known.mask(value);
  return JSON.stringify(masked).includes(`:${ENCODED}]`) ? value : masked;
}
