import { describeDuplicateKey, whyInexact } from '@common/json/json-text';
import { messageOf } from '@protocol/errors';

/** A `problem` keeps the text from being used; a `warning` is only pointed out. */
export type Parsed<T> =
  | { value: T; warning?: string; problem?: undefined; malformed?: undefined }
  | { value?: undefined; warning?: undefined; problem: string; malformed?: true };

/** Text with more characters than this is too slow to parse or send at each key. */
export const LARGE_TEXT = 100_000;
const MOST_CACHED_CHARACTERS = 10_000_000;

/** The latest large texts, newest first. */
let cache: { text: string; parsed: Parsed<unknown> }[] = [];

/** Reads JSON that the user typed, and says what parsing would change. The value may be shared, so do not change it. */
export function parseJson<T>(text: string): Parsed<T> {
  if (text.length <= LARGE_TEXT) return parse(text);
  const entry = cache.find((cached) => cached.text === text) ?? { text, parsed: parse(text) };
  let room = MOST_CACHED_CHARACTERS - text.length;
  const others = cache.filter((other) => other !== entry);
  cache = [entry];
  for (const other of others) {
    room -= other.text.length;
    if (room >= 0) cache.push(other);
  }
  return entry.parsed as Parsed<T>;
}

function parse<T>(text: string): Parsed<T> {
  try {
    const value = JSON.parse(text) as T;
    const problem = whyInexact(text);
    return problem === undefined ? { value, warning: describeDuplicateKey(text) } : { problem };
  } catch (error) {
    return { problem: `Not JSON: ${messageOf(error)}`, malformed: true };
  }
}
