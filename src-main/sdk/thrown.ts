// Words for whatever a handler throws. Anything can be thrown, and looking at it can throw again.
import { inspect, types } from 'node:util';
import { isObject } from '../protocol/values.js';

/** The whole of a longer message is in the module's log. */
const LONGEST_MESSAGE = 16 * 1024;
const DEEPEST_CAUSE = 3;

/** Undefined where a bundler has put the SDK in the module's own file, whose frames are then wanted. */
const OWN_FILE =
  typeof __filename === 'string' && /[\\/]sdk[\\/]index\.cjs$/.test(__filename) ? __filename : undefined;

const onOneLine = (value: unknown): string => inspect(value, { breakLength: Infinity, depth: 3 });

function wordsFor(thrown: unknown, depth: number): string {
  if (typeof thrown === 'string' && thrown.trim()) return thrown;
  if (!isObject(thrown)) return `It threw ${onOneLine(thrown)}.`;
  const { message, ...rest } = thrown;
  const said = typeof message === 'string' && message.trim() ? message : undefined;
  if (!(thrown instanceof Error) && !types.isNativeError(thrown)) {
    if (said === undefined) return `It threw ${onOneLine(thrown)}.`;
    return Object.keys(rest).length > 0 ? `${said} ${onOneLine(rest)}` : said;
  }
  const name = thrown.name === 'Error' ? thrown.constructor.name : thrown.name;
  const own = said ?? (Object.keys(rest).length > 0 ? `${name} ${onOneLine(rest)}` : name);
  const causes = (thrown instanceof AggregateError ? (thrown.errors as unknown[]) : [thrown.cause])
    .filter((cause) => cause !== undefined && depth < DEEPEST_CAUSE)
    .slice(0, DEEPEST_CAUSE)
    .map((cause) => wordsFor(cause, depth + 1))
    .filter((words) => !own.includes(words));
  return causes.length > 0 ? `${own} (caused by: ${causes.join('; ')})` : own;
}

/** What the sender is told. */
export function describeThrown(thrown: unknown): string {
  try {
    const words = wordsFor(thrown, 0);
    return words.length > LONGEST_MESSAGE ? `${words.slice(0, LONGEST_MESSAGE)}…` : words;
  } catch {
    return 'It threw a value that throws when it is looked at.';
  }
}

/** What the module's log gets. The handler's own file and line are the last thing in it. */
export function reportOfThrown(thrown: unknown): string {
  const isOurs = (line: string): boolean =>
    /^\s+at .*[^{]$/.test(line) && [OWN_FILE, 'node:'].some((place) => place && line.includes(place));
  try {
    return inspect(thrown)
      .split('\n')
      .filter((line) => !isOurs(line))
      .join('\n');
  } catch {
    return describeThrown(thrown);
  }
}
