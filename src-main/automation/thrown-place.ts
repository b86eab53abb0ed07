// The line of a module's own code that threw, for the message of a failure.
import { isSettlement } from '../framework/state/launches.js';
import type { Failure } from '../protocol/errors.js';
import type { StoryEvent } from '../protocol/schemas/events.js';

/** As `file:line`. Where a parent passed on its child's failure, it is the child's line. */
export function placeOfThrow(event: StoryEvent | undefined): string | undefined {
  const errors = event && 'thrown' in event ? (event.thrown?.errors ?? []) : [];
  const frame = errors.flatMap(({ frames }) => frames.find(({ origin }) => origin === 'source') ?? []).at(-1);
  return frame && `${frame.file}:${frame.line}`;
}

/** The latest answer with this failure. */
export function answerWith(events: StoryEvent[], { message }: Failure): StoryEvent | undefined {
  return events.filter((event) => isSettlement(event) && event.error?.message === message).at(-1);
}

/** A line to add to a message, or nothing. */
export function thrownAt(event: StoryEvent | undefined): string {
  const place = placeOfThrow(event);
  return place === undefined ? '' : `\nThrown at ${place}`;
}
