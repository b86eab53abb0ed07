// A trace is JSON Lines: a header, each event, each log line, and an ending that counts them.
import { z } from 'zod';
import type { StoryEvent } from '../protocol/schemas/events.js';
import { name } from '../protocol/schemas/intent.js';
import { module } from '../protocol/schemas/modules.js';
import { droppedLines, storyFailure, type LogLine } from '../protocol/schemas/stories.js';
import { TOKEN_PATTERN } from '../protocol/values.js';

export const TRACE_FORMAT = 'storyscope-trace';
export const TRACE_VERSION = 2;

export const headerSchema = z.object({
  format: z.literal(TRACE_FORMAT),
  version: z.int(),
  storyscope: z.string(),
  story: name,
  modules: z.array(module),
  failure: storyFailure.optional(),
});
export const endingSchema = z.object({
  events: z.int(),
  logs: z.int(),
  dropped: z.array(droppedLines).optional(),
});

export type TraceHeader = z.infer<typeof headerSchema>;
export type TraceRecord =
  TraceHeader | { event: StoryEvent } | { log: LogLine } | { end: z.infer<typeof endingSchema> };

/** A module may have printed or returned its token, and traces are sent to other people. */
export function withoutTokens(text: string): string {
  return text.replace(new RegExp(TOKEN_PATTERN, 'g'), '[token]');
}

/** Call it before a value's texts are shortened or split, since a part of a token is not recognised. */
export function withoutTokensIn<T extends object>(value: T): T {
  return JSON.parse(withoutTokens(JSON.stringify(value))) as T;
}

export function traceLine(record: TraceRecord): string {
  return `${withoutTokens(JSON.stringify(record))}\n`;
}
