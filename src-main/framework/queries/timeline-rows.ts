// The timeline in words: the window, the CLI and reports all show these rows.
import { getAt, parsePointer } from '../../common/json/json-pointer.js';
import { plural, truncate } from '../../common/text/words.js';
import { shortNames } from '../../manifest/naming.js';
import type { EventKind, EventOf, StoryEvent } from '../../protocol/schemas/events.js';
import type { TypeMismatch } from '../../protocol/schemas/intent.js';
import type { TimelineRow } from '../../protocol/schemas/stories.js';
import type { Intent } from '../../protocol/values.js';
import { laneOf, pathOfEvent } from '../paths.js';
import { briefly } from '../resolving/type-checks.js';
import { thrownIn } from '../running/rejection.js';
import { preview, valuesOf } from '../value-words.js';

const DETAIL_LENGTH = 160;

export const ROW_KINDS: Record<EventKind, TimelineRow['kind']> = {
  intent: 'intent',
  rejected: 'intent',
  redelivery: 'intent',
  released: 'intent',
  result: 'intent',
  link: 'link',
  'link-refused': 'link',
  entity: 'link',
  'entity-refused': 'link',
  threw: 'link',
  view: 'stage',
  tap: 'stage',
  focus: 'stage',
  instance: 'instance',
  removed: 'instance',
  story: 'story',
};

/** Whether a result event will follow this one. */
export function awaitsResult(event: StoryEvent): boolean {
  return event.kind === 'intent' || event.kind === 'redelivery' || event.kind === 'tap';
}

type Wording = Pick<TimelineRow, 'mark' | 'title' | 'label' | 'detail'>;

export function toRow(event: StoryEvent, settlement: EventOf<'result'> | undefined): TimelineRow {
  const { mark, title, label, detail } = wordingOf(event);
  const error = settlement?.error ?? ('error' in event ? event.error : undefined) ?? null;
  const mismatch = mismatchIn(event) ?? settlement?.mismatch;
  const path = pathOfEvent(event);
  return {
    seq: event.seq,
    time: event.time,
    kind: ROW_KINDS[event.kind],
    mark,
    lane: path ? laneOf(path) : null,
    from: 'from' in event ? laneOf(event.from) : null,
    title,
    label,
    detail: truncate(mismatch ? briefly(mismatch) : detail, DETAIL_LENGTH),
    pending: awaitsResult(event) && !settlement,
    runner: ('runner' in event ? event.runner : undefined) ?? null,
    durationMs: settlement ? settlement.time - event.time : null,
    error,
    thrown: (error && 'path' in event ? thrownIn(event.path, error) : undefined) ?? null,
    warning: error ? null : (mismatch?.message ?? null),
    ...raceOf(event, settlement),
  };
}

function raceOf(event: StoryEvent, settlement: EventOf<'result'> | undefined): Pick<TimelineRow, 'race'> {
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

/** How a value that the event carries breaks its schema, if one does. */
export function mismatchIn(event: StoryEvent): TypeMismatch | undefined {
  if ('resolution' in event) return event.resolution?.mismatch;
  if ('mismatch' in event) return event.mismatch;
  return undefined;
}

export function moduleLabel(url: string): string {
  const [packageName = url, manifestName = packageName] = shortNames(url);
  return /\.cmx$/i.test(url) && !/\.cmx$/i.test(manifestName) ? manifestName : packageName;
}

const ENDINGS: Record<string, string> = {
  'story-stopped': 'with the story',
  'host-closed': 'when Storyscope closed',
  exited: 'by itself',
};

function wordingOf(event: StoryEvent): Wording {
  switch (event.kind) {
    case 'intent': {
      const label = event.outcome === 'reused' ? `reused ×${event.nth}` : event.outcome;
      return {
        mark: event.outcome,
        title: titleOf(event.intent),
        label,
        detail: deliveryOf(event.intent, event.outcome === 'reused' ? null : event.url),
      };
    }
    case 'redelivery':
      return {
        mark: 'resumed',
        title: titleOf(event.intent),
        label: event.why,
        detail: deliveryOf(event.intent, event.url),
      };
    case 'rejected': {
      const [first] = event.resolution?.rejected ?? [];
      const detail = first ? `${moduleLabel(first.url)} ${first.reasons[0]?.message}` : '';
      return { mark: 'rejected', title: titleOf(event.intent), label: 'refused', detail };
    }
    case 'result':
      return {
        mark: 'none',
        title: 'result',
        label: event.error ? 'failed' : 'handled',
        detail: preview(event.result),
      };
    case 'released':
      return {
        mark: 'note',
        title: titleOf(event.intent),
        label: event.edited ? 'edited' : 'continued',
        detail: deliveryOf(event.intent, null),
      };
    case 'link':
      return {
        mark: 'link',
        title: event.name + event.pointer,
        label: event.own ? 'own link' : 'link',
        detail:
          event.content.entity ??
          (preview(getAt(event.content.value, parsePointer(event.pointer.replace(/\/-$/, '')))) || 'erased'),
      };
    case 'link-refused': {
      const detail = event.expected
        ? `expected ${event.expected.join(' or ')}, got ${event.actual?.join(' or ')}`
        : '';
      return { mark: 'rejected', title: event.name, label: 'refused', detail };
    }
    case 'entity':
      return {
        mark: 'link',
        title: event.reference,
        label: event.edited ? 'edited' : 'entity',
        detail: `${preview(event.data)} · ${event.types.join(', ')}`,
      };
    case 'entity-refused':
      return {
        mark: 'rejected',
        title: event.types.join(', '),
        label: 'refused',
        detail: event.error.message,
      };
    case 'view':
      return { mark: 'none', title: 'view', label: 'shown', detail: '' };
    case 'tap':
      return {
        mark: 'tap',
        title: event.label,
        label: event.typed ? 'typed' : 'tapped',
        detail: event.typed ? (event.value ?? '') : preview(event.pageValue),
      };
    case 'threw':
      return { mark: 'crashed', title: 'watcher', label: 'failed', detail: '' };
    case 'focus':
      return { mark: 'note', title: event.path.at(-1) ?? '', label: 'focused', detail: '' };
    case 'instance':
      if (event.unresponsive !== undefined) {
        const [label, detail] = event.unresponsive
          ? ['unresponsive', 'paused in a debugger, or busy']
          : ['responsive', ''];
        return { mark: 'note', title: moduleLabel(event.url), label, detail };
      }
      return {
        mark: event.state === 'failed' ? 'crashed' : 'stopped',
        title: moduleLabel(event.url),
        label: event.state,
        detail: `${event.others ? `and ${plural(event.others, 'other')}, ` : ''}${ENDINGS[event.reason ?? ''] ?? ''}`,
      };
    case 'removed':
      return { mark: 'removed', title: event.path.at(-1) ?? '', label: 'removed', detail: '' };
    case 'story':
      return { mark: 'none', title: 'story', label: event.state, detail: '' };
  }
}

function titleOf(intent: Intent): string {
  return intent.action ?? `handler ${intent.handler}`;
}

/** The module, where it is news, and the values sent. */
function deliveryOf(intent: Intent, url: string | null): string {
  return [url === null ? '' : moduleLabel(url), valuesOf(intent)].filter(Boolean).join(' · ');
}
