import { firstDifference, matches, type TextPattern } from '../../automation/match.js';
import { shortNames } from '../../manifest/naming.js';
import type { EventKind, StoryEvent } from '../../protocol/schemas/events.js';
import type { Reading } from './kind.js';

/** What is not there matches nothing, not even a matcher such as `expect.not.objectContaining`. */
export function compared(what: string, wanted: unknown, actual: unknown): Reading {
  return { what, wanted, actual, difference: actual === undefined ? '' : firstDifference(wanted, actual) };
}

/** The number of the last of these events that is of one of these kinds. */
export function latestOf(events: StoryEvent[], ...kinds: EventKind[]): number | undefined {
  return events.filter(({ kind }) => kinds.includes(kind)).at(-1)?.seq;
}

export function isNamed(url: string, wanted: TextPattern): boolean {
  return [url, ...shortNames(url)].some((name) => matches(wanted, name));
}
