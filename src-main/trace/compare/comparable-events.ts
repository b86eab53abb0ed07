// A story's events as they are compared: without the starts and stops of its processes.
import { getOrCreate } from '../../common/collections.js';
import { getAt, parsePointer } from '../../common/json/json-pointer.js';
import { linesOfReading } from '../../common/pages/lines.js';
import { laneOf, pathOfEvent } from '../../framework/paths.js';
import { isSettlement } from '../../framework/state/launches.js';
import type { Failure } from '../../protocol/errors.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { InstancePath, Intent } from '../../protocol/values.js';

export interface Comparable {
  event: StoryEvent;
  path: InstancePath;
  /** Deliveries line up by their causes, results by their deliveries, and writes in the order of their stream. */
  role: 'delivery' | 'result' | 'write';
  /** The instance and the part of it, such as its view or one link. It is the same in two runs. */
  stream: string;
  content: object;
  /** The content as text, with what varies masked. A result needs none. */
  signature: string;
  /** The delivery that was being handled, or that a result answers. */
  cause: Comparable | undefined;
  /** The same fact in the other story. */
  partner?: Comparable;
  /** Its partner has another position among the events with the same cause. */
  moved?: boolean;
  /** For `merge`: how many earlier events have no partner, and whether this one has its line yet. */
  unpairedBefore?: number;
  placed?: boolean;
}

/** Drops folders, which differ between machines, and all after the first line, which is a process's output. */
export function comparableFailure({ status, message }: Failure): Failure {
  const [headline = ''] = message.split('\n');
  return { status, message: headline.replace(/(?<=^|[\s('"])(?:file:\/\/)?(?:\/[^\s/'"]+){2,}\//g, '…/') };
}

function contentOfIntent({ action, handler, parameters = {} }: Intent): object {
  const given = Object.entries(parameters);
  return {
    action,
    handler,
    parameters: Object.fromEntries(given.map(([name, { entity, value }]) => [name, entity ?? value])),
    types: Object.fromEntries(given.map(([name, { type }]) => [name, type ?? null])),
  };
}

/** Takes out of a text what varies between runs. */
type Mask = (text: string) => string;

type Reading = [role: Comparable['role'], subject: string, content: object, member?: string];

function read(event: StoryEvent): Reading | undefined {
  const error = 'error' in event && event.error ? comparableFailure(event.error) : undefined;
  const refused = 'refused' in event ? event.refused : undefined;
  switch (event.kind) {
    case 'intent': {
      const { intent, url, outcome, surface } = event;
      // Lanes are paired by names in which ids are masked, so the name is judged here.
      return [
        'delivery',
        '',
        { ...contentOfIntent(intent), module: url, outcome, surface, name: event.path.at(-1) },
      ];
    }
    case 'redelivery': {
      const { intent, url } = event;
      return ['delivery', '', { ...contentOfIntent(intent), module: url, outcome: 'delivered again' }];
    }
    case 'ask':
      return ['delivery', '', { ...contentOfIntent(event.intent), module: event.url }];
    case 'rejected':
    case 'ask-refused':
      return ['delivery', '', { ...contentOfIntent(event.intent), error }];
    case 'tap':
      return ['delivery', '', { control: event.id, value: event.value ?? event.pageValue, page: event.page }];
    case 'result':
    case 'answer':
      return ['result', '', { result: event.result, error, refused }];
    case 'released':
      return event.edited ? ['write', 'edit', contentOfIntent(event.intent)] : undefined;
    case 'link': {
      const { name, pointer, content, own } = event;
      const [member] = parsePointer(pointer);
      if (member === undefined)
        return ['write', `link ${name}`, { value: content.entity ?? content.value, type: content.type, own }];
      // Writes to different members do not depend on each other's order. `/-` appends an item to a list.
      const written = getAt(content.value, parsePointer(pointer.replace(/\/-$/, '')));
      const value = pointer.endsWith('/-') && Array.isArray(written) ? written.at(-1) : written;
      // Erasing an item shifts those after it, so the whole value is compared.
      const whole = value === undefined || /\/\d+$/.test(pointer) ? content.value : undefined;
      return ['write', `link ${name}`, { pointer, value, whole, own }, member];
    }
    case 'link-refused':
      return ['write', `link ${event.name}`, { error, refused }];
    case 'entity':
      return ['write', 'entity', { reference: event.reference, data: event.data, types: event.types }];
    case 'entity-refused':
      return ['write', 'entity', { error, refused, types: event.types }];
    case 'view':
      return ['write', 'view', { view: event.view }];
    case 'threw':
      return ['write', 'threw', { error }];
    case 'reading':
      return [
        'write',
        `page ${event.page}`,
        { shows: linesOfReading(event).map(({ kind, text }) => `${kind}: ${text}`) },
      ];
    case 'page-fault':
      return ['write', `fault ${event.page}`, { error }];
    case 'focus':
    case 'removed':
      return ['write', event.kind, {}];
    case 'instance':
      return event.reason === 'failed' || event.reason === 'exited' || event.reason === 'stopped'
        ? ['write', 'end', { ended: event.reason, error }]
        : undefined;
    // What it left as it was is compared where that was written.
    case 'skipped':
    case 'story':
    case 'agent':
    case 'gesture':
      return undefined;
  }
}

/** Gives each lane a name that is the same in every run, even if its path has a generated id. */
function laneNamer(mask: Mask): (path: InstancePath) => string {
  const names = new Map<string, string>();
  const counts = new Map<string, number>();
  return (path) => {
    const lane = laneOf(path);
    return getOrCreate(names, lane, () => {
      const masked = mask(lane);
      counts.set(masked, (counts.get(masked) ?? 0) + 1);
      return `${masked}\n${counts.get(masked)}`;
    });
  };
}

export function comparablesOf(events: StoryEvent[], mask: Mask): Comparable[] {
  const items: Comparable[] = [];
  const nameOf = laneNamer(mask);
  /** For each event, the delivery that it is or that led to it. */
  const deliveries = new Map<number | undefined, Comparable | undefined>();
  /** The lanes that were stopped with their story. Their unanswered deliveries count as pending. */
  const interrupted = new Set<string>();
  /** For each link, how often all of it was written. Partial writes are paired only between the same two of those. */
  const wholeWrites = new Map<string, number>();
  for (const event of events) {
    const path = pathOfEvent(event) ?? [];
    const lane = nameOf(path);
    if (event.kind === 'instance' && (event.reason === 'story-stopped' || event.reason === 'host-closed'))
      interrupted.add(lane);
    else if (event.kind === 'intent' || event.kind === 'redelivery' || event.kind === 'ask')
      interrupted.delete(lane);
    const causeSeq = isSettlement(event) ? event.settles : event.cause;
    const cause = event.kind === 'redelivery' ? undefined : deliveries.get(causeSeq);
    const isCutOff = isSettlement(event) && event.error?.status === 'MODULE_EXITED' && interrupted.has(lane);
    const reading = isCutOff ? undefined : read(event);
    deliveries.set(event.seq, cause);
    if (!reading) continue;
    const [role, subject, content, member] = reading;
    // The asks of different instances have no order.
    const asker = event.kind === 'ask' ? nameOf(event.from) : '';
    let stream = `${lane}\n${subject}${asker}`;
    if (member !== undefined) stream += `\n${wholeWrites.get(stream) ?? 0}\n${mask(member)}`;
    else if (event.kind === 'link') wholeWrites.set(stream, (wholeWrites.get(stream) ?? 0) + 1);
    const signature = role === 'result' ? '' : mask(JSON.stringify(content));
    const item = { event, path, role, stream, content, signature, cause };
    items.push(item);
    if (role === 'delivery') deliveries.set(event.seq, item);
  }
  return items;
}
