// Describes what a handler throws. That can be any value, and reading its properties can throw again.
import { inspect, types } from 'node:util';
import { StoryscopeError } from '../../protocol/errors.js';
import { isObject } from '../../protocol/values.js';

/** The whole of a longer message is in the module's log. */
const LONGEST_MESSAGE = 16 * 1024;
/** Leaves room in a stack for the frames. */
const LONGEST_HEADLINE = 2000;
/** A message names a few causes. A stack has more, and counts the rest. */
const DEEPEST_CAUSE = 3;
const MOST_STACKS = 12;

/** The SDK's file, whose frames are hidden. Undefined if the SDK is bundled into the module's own file. */
const OWN_FILE =
  typeof __filename === 'string' && /[\\/]sdk[\\/]index\.cjs$/.test(__filename) ? __filename : undefined;

const onOneLine = (value: unknown): string => inspect(value, { breakLength: Infinity, depth: 3 });

const isError = (thrown: unknown): thrown is Error => thrown instanceof Error || types.isNativeError(thrown);
const classOf = (error: Error): string => (error.name === 'Error' ? error.constructor.name : error.name);
const isFrame = (line: string): boolean => /^\s+at /.test(line);
const isOurs = (line: string): boolean =>
  isFrame(line) && !line.endsWith('{') && [OWN_FILE, 'node:'].some((place) => place && line.includes(place));

function causesOf(error: Error): unknown[] {
  const causes = error instanceof AggregateError ? (error.errors as unknown[]) : [error.cause];
  return causes.filter((cause) => cause !== undefined);
}

function wordsFor(thrown: unknown, depth: number): string {
  if (typeof thrown === 'string' && thrown.trim()) return thrown;
  if (!isObject(thrown)) return `It threw ${onOneLine(thrown)}.`;
  const { message, ...rest } = thrown;
  const said = typeof message === 'string' && message.trim() ? message : undefined;
  if (!isError(thrown)) {
    if (said === undefined) return `It threw ${onOneLine(thrown)}.`;
    return Object.keys(rest).length > 0 ? `${said} ${onOneLine(rest)}` : said;
  }
  const name = classOf(thrown);
  const own = said ?? (Object.keys(rest).length > 0 ? `${name} ${onOneLine(rest)}` : name);
  const causes = causesOf(thrown)
    .slice(0, depth < DEEPEST_CAUSE ? DEEPEST_CAUSE : 0)
    .map((cause) => wordsFor(cause, depth + 1))
    .filter((words) => !own.includes(words));
  return causes.length > 0 ? `${own} (caused by: ${causes.join('; ')})` : own;
}

/** The error message that the sender gets. */
export function describeThrown(thrown: unknown): string {
  try {
    const words = wordsFor(thrown, 0);
    return words.length > LONGEST_MESSAGE ? `${words.slice(0, LONGEST_MESSAGE)}…` : words;
  } catch {
    return 'It threw a value that throws when it is looked at.';
  }
}

/** The frames of an error, which follow a message that may itself quote a stack. */
function framesOf({ stack, message }: Error): string[] {
  const text = typeof stack === 'string' ? stack : '';
  const quoted = text.indexOf(message);
  return text
    .slice(quoted < 0 ? 0 : quoted + message.length)
    .split('\n')
    .filter(isFrame);
}

function stacksOf(thrown: unknown, seen: Set<unknown>): string[] {
  if (seen.has(thrown) || seen.size > 50 * MOST_STACKS) return [];
  seen.add(thrown);
  const headline = (name: string, words: string): string =>
    `${name}: ${words.slice(0, LONGEST_HEADLINE)}`
      .replace(/^\s+(?=at |\[cause\])/gm, '')
      .replace(/^(?=Caused by: )/gm, ' ');
  if (!isError(thrown))
    return [headline(typeof thrown, typeof thrown === 'string' ? thrown : onOneLine(thrown))];
  const own = [
    headline(classOf(thrown), String(thrown.message)),
    ...framesOf(thrown).filter((line) => !isOurs(line)),
  ];
  const ofHandler = thrown instanceof StoryscopeError ? thrown.data.stack : undefined;
  return [
    own.join('\n'),
    ...(ofHandler === undefined ? [] : [ofHandler]),
    ...causesOf(thrown).flatMap((cause) => stacksOf(cause, seen)),
  ];
}

/** What the sender gets as `data.stack`: the error's class, message and frames, then those of each cause. */
export function stackOfThrown(thrown: unknown): string {
  try {
    const stacks = stacksOf(thrown, new Set());
    // Keep the last stack, which is the root cause.
    const surplus = stacks.length - MOST_STACKS + 1;
    if (surplus > 1) stacks.splice(MOST_STACKS - 2, surplus, `(${surplus} more errors)`);
    return stacks.join('\nCaused by: ').slice(0, 2 * LONGEST_MESSAGE);
  } catch {
    return describeThrown(thrown);
  }
}

/** The text for the module's log. The SDK's and Node's frames are left out, so it ends at the handler's line. */
export function reportOfThrown(thrown: unknown): string {
  try {
    if (thrown instanceof StoryscopeError) return stackOfThrown(thrown);
    return inspect(thrown, { depth: isError(thrown) && causesOf(thrown).length > 0 ? MOST_STACKS : 2 })
      .split('\n')
      .filter((line) => !isOurs(line))
      .join('\n');
  } catch {
    return describeThrown(thrown);
  }
}
