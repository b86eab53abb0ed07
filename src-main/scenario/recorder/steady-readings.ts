// What a page showed depends on when a person looked. A recording expects what it shows whenever it is looked at.
import { append } from '../../common/collections.js';
import { align } from '../../common/diff/align.js';
import { laneOf } from '../../framework/paths.js';
import { isLaunch } from '../../framework/state/launches.js';
import type { EventOf, StoryEvent } from '../../protocol/schemas/events.js';
import type { SeenLine } from '../../protocol/schemas/pages.js';
import type { SteadyReading as Reading } from '../expectations/kinds/briefly.js';
import { VARYING } from '../expectations/kinds/view.js';

type PageStream = (Reading | EventOf<'gesture'>)[];

const NUMBER = /\d+/g;
const MOST_EDITS = 200;
/** What a shorter timeout takes away is more likely a sign of waiting than a message. */
const SHORTEST_TOAST_MS = 1400;

const isSame = (a: SeenLine, b: SeenLine): boolean => a.kind === b.kind && a.text === b.text;
const changesBetween = (a: Reading, b: Reading): { start: number; before: SeenLine[]; after: SeenLine[] }[] =>
  align(a.lines, b.lines, isSame, MOST_EDITS).filter(({ same }) => !same);

/** Where `part` is in `lines`. Of several places, the nearest to `near`. */
function placeOf(part: SeenLine[], lines: SeenLine[], near: number): number | undefined {
  return [...lines.keys()]
    .filter((start) =>
      part.every((line, index) => lines[start + index] && isSame(line, lines[start + index] ?? line)),
    )
    .sort((a, b) => Math.abs(a - near) - Math.abs(b - near))[0];
}

/** What a long timeout takes away, such as a toast, is left out from when the timeout was set. A replay waits for that. */
function applyLateChanges(stream: PageStream): void {
  let previous: Reading | undefined;
  for (const [index, late] of stream.entries()) {
    if (late.kind !== 'reading') continue;
    const changes = previous && late.lateMs !== undefined ? changesBetween(previous, late) : [];
    previous = late;
    const isToast =
      (late.lateMs ?? 0) >= SHORTEST_TOAST_MS && changes.every(({ after }) => after.length === 0);
    for (const { start, before, after } of changes.filter((change) => change.before.length > 0).reverse()) {
      let first: Reading | undefined;
      for (const earlier of stream.slice(0, index).reverse()) {
        if (earlier.time < late.time - (late.lateMs ?? 0)) break;
        // A person has used it, so a replay must not wait until it has gone.
        if (earlier.kind === 'gesture' && before.some(({ text }) => text === earlier.control?.label)) break;
        if (earlier.kind === 'gesture') continue;
        const place = placeOf(before, earlier.lines, start);
        if (place === undefined) break;
        earlier.lines.splice(place, before.length, ...after);
        first = earlier;
      }
      if (!first || !isToast || first.motion) continue;
      const texts = before.flatMap(({ kind, text }) => (kind === 'text' || kind === 'heading' ? text : []));
      first.brief = [...texts, ...(first.brief ?? [])];
    }
  }
}

/** A bare number is known by the line before it. */
function shapeOf(lines: SeenLine[], index: number): string {
  const shapes = [lines[index], lines[index - 1]].map((line) => line?.text.replace(NUMBER, '#'));
  return JSON.stringify(/\p{L}|#\W#/u.test(shapes[0] ?? '') ? shapes[0] : shapes);
}

/** What a repeating timer keeps changing, such as a clock or a slide show, gets a wildcard. */
function markTickingLines(readings: Reading[]): void {
  const counters = new Set<string>();
  const came = new Set<string>();
  const rotating = new Set<string>();
  const replaced: [string, string][] = [];
  let lastTick = -1;
  for (const [index, reading] of readings.entries()) {
    const previous = readings[index - 1];
    if (!previous || reading.motion !== 'ticked') continue;
    lastTick = index;
    for (const { start, before, after } of changesBetween(previous, reading))
      for (const [offset, { text }] of before.length === after.length ? before.entries() : []) {
        const next = after[offset]?.text ?? '';
        if (text.replace(NUMBER, '#') === next.replace(NUMBER, '#'))
          counters.add(shapeOf(previous.lines, start + offset));
        else replaced.push([text, next]);
        came.add(next);
      }
  }
  // A text that changes only once, such as a status that is polled, is no slide show.
  const left = new Set(replaced.map(([text]) => text));
  for (const [text, next] of replaced) if (came.has(text) || left.has(next)) rotating.add(text).add(next);
  const slots = new Set(
    readings.flatMap(({ lines }) =>
      lines.flatMap(({ text }, index) => (rotating.has(text) ? slotOf(lines, index) : [])),
    ),
  );

  for (const [index, reading] of readings.entries()) {
    if (index > lastTick && reading.motion === undefined) continue;
    reading.lines = reading.lines.map((line, place, lines) => {
      if (rotating.has(line.text) || slots.has(slotOf(lines, place))) return { ...line, text: VARYING };
      return counters.has(shapeOf(lines, place))
        ? { ...line, text: line.text.replace(NUMBER, VARYING) }
        : line;
    });
  }
}

/** A line's place, by its neighbours. */
const slotOf = (lines: SeenLine[], index: number): string =>
  JSON.stringify([lines[index - 1]?.text, lines[index]?.kind, lines[index + 1]?.text]);

export function withSteadyReadings(played: StoryEvent[]): StoryEvent[] {
  const events = played.map((event) =>
    event.kind === 'reading' ? { ...event, lines: [...event.lines] } : event,
  );
  const streams = new Map<string, PageStream>();
  const launches = new Map<string, number>();
  for (const event of events) {
    if (isLaunch(event) && 'path' in event) launches.set(laneOf(event.path), event.seq);
    if (event.kind !== 'reading' && event.kind !== 'gesture') continue;
    append(streams, JSON.stringify([event.path, launches.get(laneOf(event.path)), event.page]), event);
  }
  for (const stream of streams.values()) {
    applyLateChanges(stream);
    markTickingLines(stream.filter((event) => event.kind === 'reading'));
  }
  return events;
}
