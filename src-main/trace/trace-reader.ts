import { whyInexact } from '../common/json/json-text.js';
import { MAX_TRACE_BYTES, TRACE_TOO_LARGE } from '../common/trace-limit.js';
import { validate } from '../common/validate.js';
import { toRow } from '../framework/queries/timeline-rows.js';
import { invalidCommand, limitExceeded, messageOf } from '../protocol/errors.js';
import { MAX_FRAME_BYTES, MAX_NESTING } from '../protocol/limits.js';
import { nestsDeeperThan, pruneBelow } from '../protocol/rpc/nesting.js';
import { storyEvent, type StoryEvent } from '../protocol/schemas/events.js';
import { logLine } from '../protocol/schemas/stories.js';
import { isObject } from '../protocol/values.js';
import {
  endingSchema,
  headerSchema,
  TRACE_FORMAT,
  TRACE_VERSION,
  type TraceHeader,
  type TraceRecord,
} from './trace-format.js';

/** An event arrives in one frame, and the host adds little to it. */
const LONGEST_LINE = 2 * MAX_FRAME_BYTES;

/** Work that yields each record, and yields nothing where it can be paused. */
type Reading<Result = void> = Generator<TraceRecord | undefined, Result>;

function* parseLine(line: string): Reading<unknown> {
  if (line.length > LONGEST_LINE) throw new Error('it is longer than 32 MiB.');
  const pruned = pruneBelow(line, MAX_NESTING + 3);
  yield;
  const record: unknown = JSON.parse(pruned);
  yield;
  if (nestsDeeperThan(record, MAX_NESTING + 2)) throw new Error(`it nests more than ${MAX_NESTING} deep.`);
  const inexact = whyInexact(line);
  if (inexact) throw new Error(inexact);
  yield;
  return record;
}

const damagedAt = (line: number, error: unknown): Error =>
  invalidCommand(`This trace is damaged at line ${line}: ${messageOf(error)}`);

function* readHeader(line: string): Reading<TraceHeader> {
  const refusal = invalidCommand(
    `This is not a Storyscope trace: its first line does not say "format": "${TRACE_FORMAT}".`,
  );
  let header: unknown;
  try {
    header = yield* parseLine(line.replace(/^\ufeff/, ''));
  } catch {
    throw refusal;
  }
  if (!isObject(header) || header.format !== TRACE_FORMAT) throw refusal;
  if (typeof header.version === 'number' && header.version > TRACE_VERSION) {
    throw invalidCommand(
      `This trace is version ${header.version}, from a newer Storyscope; this one reads up to ${TRACE_VERSION}.`,
    );
  }
  try {
    return validate(headerSchema, header, 'header');
  } catch (error) {
    throw damagedAt(1, error);
  }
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

/** Checks a trace as its pieces arrive, and holds only the unfinished line. It throws at the first fault. */
export class TraceReader {
  private unfinished = '';
  private endedInReturn = false;
  private bytes = 0;
  private lines = 0;
  private events = 0;
  private logs = 0;
  private hasEnded = false;

  /** `more` says that another piece follows. */
  *read(piece: string, more: boolean): Reading {
    this.bytes += Buffer.byteLength(piece);
    if (this.bytes > MAX_TRACE_BYTES) throw limitExceeded(TRACE_TOO_LARGE);
    // A piece may end between the two characters of a line end.
    const text = this.endedInReturn && piece.startsWith('\n') ? piece.slice(1) : piece;
    this.endedInReturn = piece.endsWith('\r');
    let start = 0;
    for (const { 0: lineEnd, index } of text.matchAll(/\r\n?|\n/g)) {
      yield* this.readLine(text.slice(start, index));
      start = index + lineEnd.length;
    }
    this.unfinished += text.slice(start);
    if (more) return;
    yield* this.readLine('');
    if (!this.hasEnded)
      throw invalidCommand(`This trace is damaged: it is cut off after event ${this.events}.`);
  }

  private *readLine(end: string): Reading {
    const line = this.unfinished + end;
    this.unfinished = '';
    let record: TraceRecord | undefined;
    if (++this.lines === 1) record = yield* readHeader(line);
    else if (line.trim() !== '') record = yield* this.readRecord(line);
    yield record;
  }

  private *readRecord(line: string): Reading<TraceRecord> {
    try {
      const record = yield* parseLine(line);
      if (this.hasEnded || !isObject(record)) throw new Error('it is not a record of this trace.');
      if ('event' in record) return { event: readEvent(record.event, ++this.events) };
      if ('log' in record) {
        this.logs++;
        return { log: validate(logLine, record.log, 'log') };
      }
      const end = validate(endingSchema, record.end, 'end');
      if (end.events !== this.events || end.logs !== this.logs)
        throw new Error(`it should have ${end.events} events and ${end.logs} log lines.`);
      this.hasEnded = true;
      return { end };
    } catch (error) {
      throw damagedAt(this.lines, error);
    }
  }
}
