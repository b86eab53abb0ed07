// The timeline in words: the window, the CLI and reports all show these rows.
import { quote, truncate } from '../../common/text/words.js';
import type { EventOf, Settlement, StoryEvent } from '../../protocol/schemas/events.js';
import type { TypeMismatch } from '../../protocol/schemas/intent.js';
import type { TimelineRow } from '../../protocol/schemas/stories.js';
import { kindOfEvent } from '../event-kinds/index.js';
import { laneOf, pathOfEvent } from '../paths.js';
import { uncheckedWarning } from '../resolving/checked-resolution.js';
import { shortMismatch } from '../resolving/type-checks.js';
import { thrownIn } from '../running/rejection.js';
import { isDelivery } from '../state/launches.js';

const DETAIL_LENGTH = 160;

/** With the `edit` that an intent got at a breakpoint, the row shows what was delivered. */
export function toRow(
  event: StoryEvent,
  settlement: Settlement | undefined,
  edit?: EventOf<'released'>,
): TimelineRow {
  const { rowKind, wording } = kindOfEvent(event);
  const { mark, title, label, detail } = wording(
    edit && 'intent' in event ? { ...event, intent: edit.intent } : event,
  );
  const error = settlement?.error ?? ('error' in event ? event.error : undefined) ?? null;
  const mismatch = mismatchIn(event) ?? settlement?.mismatch;
  const warning = warningOf(event, mismatch, detail);
  const path = pathOfEvent(event);
  return {
    seq: event.seq,
    time: event.time,
    kind: rowKind,
    mark,
    lane: path ? laneOf(path) : null,
    from: 'from' in event ? laneOf(event.from) : null,
    title,
    label: edit ? `${label}, edited` : label,
    detail: truncate(withOrigin(event, warning?.detail ?? detail), DETAIL_LENGTH),
    pending: isDelivery(event) && !settlement,
    runner: ('runner' in event ? event.runner : undefined) ?? null,
    durationMs: settlement ? settlement.time - event.time : null,
    error,
    thrown: (error && 'path' in event ? thrownIn(event.path, error) : undefined) ?? null,
    warning: error ? null : (warning?.message ?? null),
    ...raceOf(event, settlement),
  };
}

function withOrigin({ origin }: StoryEvent, detail: string): string {
  if (!origin) return detail;
  const source = origin.story === undefined ? 'outside this story' : `the story ${quote(origin.story)}`;
  return [`from ${source}`, detail].filter(Boolean).join(' · ');
}

/** What a row says of a value that does not fit its type, or that could not be checked against it. */
function warningOf(
  event: StoryEvent,
  mismatch: TypeMismatch | undefined,
  detail: string,
): { message: string; detail: string } | undefined {
  if (mismatch) return { message: mismatch.message, detail: shortMismatch(mismatch) };
  const type = event.kind === 'intent' || event.kind === 'ask' ? event.resolution?.unchecked?.[0] : undefined;
  if (type === undefined) return undefined;
  return { message: uncheckedWarning(type), detail: `${type} is not checked · ${detail}` };
}

function raceOf(event: StoryEvent, settlement: Settlement | undefined): Pick<TimelineRow, 'race'> {
  if ('overwrote' in event && event.overwrote) {
    const { older, newer } = event.overwrote;
    const message = `${older.label}'s handler overwrote ${newer.label}'s ${event.kind === 'view' ? 'view' : 'value'}`;
    return { race: { kind: 'overwrote', seq: newer.seq, message } };
  }
  const seq = (event.kind === 'result' ? event : settlement)?.overtook;
  let earlier = event.kind === 'tap' ? 'tap' : 'intent';
  if (event.kind === 'result') earlier = 'delivery';
  const message = `Its answer overtook that of an earlier ${earlier}`;
  return seq === undefined ? {} : { race: { kind: 'overtook', seq, message } };
}

/** The schema mismatch of the event's value, if it has one. */
export function mismatchIn(event: StoryEvent): TypeMismatch | undefined {
  if ('resolution' in event) return event.resolution?.mismatch;
  if ('mismatch' in event) return event.mismatch;
  return undefined;
}
