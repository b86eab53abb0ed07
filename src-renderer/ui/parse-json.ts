import { describeDuplicateKey, whyInexact } from '@common/json/json-text';
import { messageOf } from '@protocol/errors';

/** A `problem` keeps the text from being used; a `warning` is only pointed out. */
export type Parsed<T> =
  | { value: T; warning?: string; problem?: undefined; malformed?: undefined }
  | { value?: undefined; warning?: undefined; problem: string; malformed?: true };

/** Reads JSON that the user typed, and says what parsing would change. */
export function parseJson<T>(text: string): Parsed<T> {
  try {
    const value = JSON.parse(text) as T;
    const problem = whyInexact(text);
    return problem === undefined ? { value, warning: describeDuplicateKey(text) } : { problem };
  } catch (error) {
    return { problem: `Not JSON: ${messageOf(error)}`, malformed: true };
  }
}
