// Titles and errors end up in Playwright's reports. A worker runs one test at a time, so it has one host's secrets.
import { ENCODED, Secrets } from '../common/secrets/secrets.js';
import type { Call } from '../protocol/methods/index.js';
import { secretsOf } from '../scenario/runner/run-secrets.js';

let known = Secrets.NONE;

export async function learnSecrets(call: Call): Promise<void> {
  known = await secretsOf(call);
}

export const withoutSecrets = (text: string): string => known.maskMessage(text);

/** A copied test has placeholders in its stubs and its profile. */
export const withSecrets = <T>(value: T): T => known.reveal(value);

/** The window takes a placeholder for its secret, so Playwright's trace need not have the value. */
export function asTyped<T>(value: T): T {
  const masked = known.mask(value);
  return JSON.stringify(masked).includes(`:${ENCODED}]`) ? value : masked;
}
