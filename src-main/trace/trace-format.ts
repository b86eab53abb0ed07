// A trace is JSON Lines: a header, each event, each log line, and an ending that counts them.
import { z } from 'zod';
import { whyInexact } from '../common/json/json-text.js';
import { validate } from '../common/validate.js';
import { toRow } from '../framework/queries/timeline-rows.js';
import { invalidCommand, messageOf } from '../protocol/errors.js';
import { MAX_NESTING } from '../protocol/limits.js';
import { nestsDeeperThan, pruneBelow } from '../protocol/rpc/nesting.js';
import { storyEvent, type StoryEvent } from '../protocol/schemas/events.js';
import { name } from '../protocol/schemas/intent.js';
import { module } from '../protocol/schemas/modules.js';
import { droppedLines, logLine, storyFailure, type LogLine } from '../protocol/schemas/stories.js';
import { isObject, TOKEN_PATTERN } from '../protocol/values.js';

export const TRACE_FORMAT = 'storyscope-trace';
export const TRACE_VERSION = 1;

const headerSchema = z.object({
  format: z.literal(TRACE_FORMAT),
  version: z.int(),
  storyscope: z.string(),
  story: name,
  modules: z.array(module),
  failure: storyFailure.optional(),
});
const endingSchema = z.object({ events: z.int(), logs: z.int(), dropped: z.array(droppedLines).optional() });

export type TraceHeader = z.infer<typeof headerSchema>;
export type TraceRecord =
  TraceHeader | { event: StoryEvent } | { log: LogLine } | { end: z.infer<typeof endingSchema> };

export interface Trace {
  header: TraceHeader;
  events: StoryEvent[];
  logs: LogLine[];
  dropped: z.infer<typeof droppedLines>[];
}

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

function parseLine(line: string): unknown {
  const record: unknown = JSON.parse(pruneBelow(line, MAX_NESTING + 3));
  if (nestsDeeperThan(record, MAX_NESTING + 2)) throw new Error(`it nests more than ${MAX_NESTING} deep.`);
  const inexact = whyInexact(line);
  if (inexact) throw new Error(inexact);
  return record;
}

function readHeader(line: string): TraceHeader {
  const refusal = invalidCommand(
    `This is not a Storyscope trace: its first line does not say "format": "${TRACE_FORMAT}".`,
  );
  let header: unknown;
  try {
    header = parseLine(line);
  } catch {
    throw refusal;
  }
  if (!isObject(header) || header.format !== TRACE_FORMAT) throw refusal;
  if (typeof header.version === 'number' && header.version > TRACE_VERSION) {
    throw invalidCommand(
      `This trace is version ${header.version}, from a newer Storyscope; this one reads up to ${TRACE_VERSION}.`,
    );
  }
  return atLine(1, () => validate(headerSchema, header, 'header'));
}

function atLine<T>(line: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw invalidCommand(`This trace is damaged at line ${line}: ${messageOf(error)}`);
  }
}

/** Checks all of a trace before any of it is used. */
export function readTrace(text: string): Trace {
  const [first = '', ...rest] = text.replace(/^\ufeff/, '').split(/\r\n?|\n/);
  const trace: Trace = { header: readHeader(first), events: [], logs: [], dropped: [] };
  let ended = false;
  rest.forEach((line, index) => {
    if (line.trim() === '') return;
    atLine(index + 2, () => {
      const record = parseLine(line);
      if (ended || !isObject(record)) throw new Error('it is not a record of this trace.');
      if ('event' in record) trace.events.push(readEvent(record.event, trace.events.length + 1));
      else if ('log' in record) trace.logs.push(validate(logLine, record.log, 'log'));
      else {
        const { events, logs, dropped = [] } = validate(endingSchema, record.end, 'end');
        if (events !== trace.events.length || logs !== trace.logs.length)
          throw new Error(`it should have ${events} events and ${logs} log lines.`);
        trace.dropped = dropped;
        ended = true;
      }
    });
  });
  if (!ended)
    throw invalidCommand(`This trace is damaged: it is cut off after event ${trace.events.length}.`);
  return trace;
}

function readEvent(given: unknown, seq: number): StoryEvent {
  validate(storyEvent, given, 'event');
  // Keep it as it was written: a later release may have added fields that this one does not know.
  const event = given as StoryEvent;
  if (event.seq !== seq) throw new Error(`event ${seq} is missing.`);
  if (!(Math.abs(event.time) < 8e15)) throw new Error('its time is no date.');
  // This throws if the timeline could not show the event.
  toRow(event, undefined);
  return event;
}
