// Turns events into stored text and back. A write to a part of a large link is stored as that part alone.
import { parsePointer, withValueAt } from '../common/json/json-pointer.js';
import { abridge } from '../framework/event-kinds/index.js';
import { abridgeValue, LARGE_VALUE } from '../framework/event-kinds/previews.js';
import type { LinkPatch } from '../framework/host-interfaces.js';
import { storageFailed } from '../protocol/errors.js';
import type { EventOf, StoryEvent } from '../protocol/schemas/events.js';
import type { Json } from '../protocol/values.js';
import type { Database } from './database.js';
import { withinStory } from './schema.js';

/** A value is stored whole again once the patches since add up to twice its length, or to this. That bounds a read. */
const LONGEST_CHAIN = 2 * 1024 * 1024;
/** Characters of JSON in the large events that are kept parsed. */
const KEPT_LENGTH = 40 * 1024 * 1024;

type Patched = EventOf<'link'> & { patch: LinkPatch };

interface Parsed {
  event: StoryEvent;
  /** Of the event as JSON, or nearly. */
  length: number;
  /** The length of the patches between it and a whole value. */
  chain: number;
}

/** Only what was written, at its place. */
function partOf({ pointer }: EventOf<'link'>, value: Json | undefined): Json | undefined {
  if (value === undefined) return {};
  return parsePointer(pointer).reduceRight<Json>(
    (inner, step) => (step === '-' ? [inner] : { [step]: inner }),
    abridgeValue(value),
  );
}

/** Ids are unique across stories, so one instance serves them all. */
export class EventBodies {
  /** Least recently used first. */
  private readonly kept = new Map<number, Parsed>();
  private keptLength = 0;
  private isKeeping = true;

  constructor(private readonly database: Database) {
    // The cached events may not have been stored.
    database.failed.subscribe(() => {
      this.isKeeping = false;
      this.kept.clear();
    });
  }

  /** `brief` is null unless the event is large. */
  write(id: number, event: StoryEvent, patch: LinkPatch | undefined): { brief: string | null; body: string } {
    if (event.kind === 'link' && patch && patch.length > LARGE_VALUE) {
      const baseId = id - event.seq + patch.base;
      const holding = (value?: Json): EventOf<'link'> => ({ ...event, content: { ...event.content, value } });
      const body = JSON.stringify({ ...holding(), patch });
      const chain = (this.kept.get(baseId)?.chain ?? Infinity) + body.length;
      this.forget(baseId);
      if (chain <= Math.min(2 * patch.length, LONGEST_CHAIN)) {
        this.keep(id, { event, length: patch.length, chain });
        return { brief: JSON.stringify(holding(partOf(event, patch.value))), body };
      }
    }
    const body = JSON.stringify(event);
    return { brief: body.length > LARGE_VALUE ? JSON.stringify(abridge(event)) : null, body };
  }

  read(id: number): StoryEvent | undefined {
    const known = this.kept.get(id);
    if (known) return this.keep(id, known).event;
    const body = this.bodyOf(id);
    return body === undefined ? undefined : this.keep(id, this.parse(id, body)).event;
  }

  /** Reads events in order, for as long as they would fit in `room` bytes. There is always one, if there are any. */
  readPage(rows: { id: number; body: string }[], room: number): StoryEvent[] {
    const page = new Map<number, Parsed>();
    /** By link: the last of its events, which the next page will begin from. */
    const latest = new Map<string, [number, Parsed]>();
    let used = 0;
    for (const { id, body } of rows) {
      const parsed = this.parse(id, body, page);
      const { event, length, chain } = parsed;
      // Only the length of a patched value is known, and a character takes up to three bytes.
      used += chain > 0 ? 3 * length : Buffer.byteLength(body);
      if (used > room && page.size > 0) break;
      page.set(id, parsed);
      if (event.kind === 'link' && chain > 0)
        latest.set(JSON.stringify([event.path, event.own, event.name]), [id, parsed]);
    }
    for (const [id, parsed] of latest.values()) this.keep(id, parsed);
    return [...page.values()].map(({ event }) => event);
  }

  private parse(id: number, body: string, atHand?: Map<number, Parsed>): Parsed {
    const patches: Patched[] = [];
    let text = body;
    let chain = 0;
    let start: Parsed | undefined;
    while (!start) {
      const event = JSON.parse(text) as StoryEvent | Patched;
      if ('patch' in event) {
        const baseId = id - withinStory(id) + event.patch.base;
        patches.push(event);
        chain += text.length;
        start = atHand?.get(baseId) ?? this.kept.get(baseId);
        if (!start) text = this.bodyOf(baseId) ?? missing(event.patch.base);
      } else start = { event, length: text.length, chain: 0 };
    }
    if (!patches[0]) return start;
    const { patch, ...event } = patches[0];
    const copies = new Set<Json>();
    const value = patches.reduceRight(
      (document, one) => withValueAt(document, parsePointer(one.pointer), one.patch.value, copies),
      start.event.kind === 'link' ? start.event.content.value : undefined,
    );
    event.content.value = value;
    return { event, length: patch.length, chain: start.chain + chain };
  }

  private bodyOf(id: number): string | undefined {
    return this.database.get<{ body: string }>('SELECT body FROM events WHERE id = ?', id)?.body;
  }

  private keep(id: number, parsed: Parsed): Parsed {
    if (parsed.length <= LARGE_VALUE || !this.isKeeping) return parsed;
    this.forget(id);
    this.kept.set(id, parsed);
    this.keptLength += parsed.length;
    for (const oldest of this.kept.keys())
      if (this.keptLength > KEPT_LENGTH) this.forget(oldest);
      else break;
    return parsed;
  }

  private forget(id: number): void {
    this.keptLength -= this.kept.get(id)?.length ?? 0;
    this.kept.delete(id);
  }
}

function missing(seq: number): never {
  throw storageFailed(`Event ${seq} is missing from the story's database.`);
}
