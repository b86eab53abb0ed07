import { truncate } from '../../common/text/words.js';
import type { Overwrite, StoryEvent } from '../../protocol/schemas/events.js';
import { own, type Intent } from '../../protocol/values.js';
import type { Lane } from '../state/fold.js';
import { preview } from '../value-words.js';

/** Two watchers that react to each other's writes would make an endless chain of causes. */
const LONGEST_CHAIN = 16;
const REMEMBERED_PLACES = 64;
const LONGEST_LABEL = 40;

interface Write {
  /** Undefined for the view. */
  link: string | undefined;
  pointer: string;
  cause: number | undefined;
}

const overlap = (a: string, b: string): boolean => `${a}/`.startsWith(`${b}/`) || `${b}/`.startsWith(`${a}/`);

const isRepeat = (event: StoryEvent | undefined): boolean =>
  event?.kind === 'redelivery' || (event?.kind === 'intent' && event.repeats !== undefined);

/** A chain of causes from its first new event on. If it has none, its first event, which is then the older. */
const afterRepeats = (chain: StoryEvent[]): StoryEvent[] =>
  chain.every(isRepeat) ? chain.slice(0, 1) : chain.filter((event) => !isRepeat(event));

/** The intent's simple values as text, or its action if it has none. */
function labelOfIntent({ action, parameters = {} }: Intent): string | undefined {
  const words = Object.values(parameters)
    .map(({ value }) => preview(value))
    .filter((one) => /^[^[{]/.test(one));
  return words.join(', ') || action;
}

function labelOfEvent(event: StoryEvent): string | undefined {
  if (event.kind === 'tap') return (event.typed && event.value) || preview(event.pageValue) || event.label;
  if ('intent' in event) return labelOfIntent(event.intent);
  return event.kind === 'link' ? preview(event.content.value) : undefined;
}

function labelled(event: StoryEvent): Overwrite['older'] {
  return { seq: event.seq, label: truncate(labelOfEvent(event) || `event ${event.seq}`, LONGEST_LABEL) };
}

/**
 * Detects a race: the handler of an older event writes a view or link after the handler of a newer event did.
 * Writes that change nothing have no event, so they are remembered here.
 */
export class Overwrites {
  /** The recent writes of each life, newest first. */
  private readonly writes = new WeakMap<Lane['life'], Write[]>();

  /** For each life, the pairs of delivery and link where a handler wrote after it had answered. */
  private readonly lateWriters = new WeakMap<Lane['life'], Set<string>>();

  constructor(
    private readonly fetch: (seq: number) => StoryEvent | undefined,
    private readonly isPending: (seq: number) => boolean,
  ) {}

  ofView(lane: Lane, cause: number | undefined): Overwrite | undefined {
    const write = { link: undefined, pointer: '', cause };
    const last = this.record(lane, write);
    return this.isRepeatedLateWrite(lane, write) ? undefined : this.findRace(cause, last?.cause);
  }

  ofLink(
    lane: Lane,
    name: string,
    isOwn: boolean,
    pointer: string,
    cause: number | undefined,
  ): Overwrite | undefined {
    // Appending to a list overwrites nothing.
    if (pointer.endsWith('/-')) return undefined;
    const write = { link: `${isOwn}:${name}`, pointer, cause };
    const last = this.record(lane, write);
    if (this.isRepeatedLateWrite(lane, write)) return undefined;
    if (isOwn || lane.links.has(name) || cause === undefined) return this.findRace(cause, last?.cause);
    // An intent writes the links of its parameters.
    const sent = lane.latestIntent === cause ? undefined : this.fetch(lane.latestIntent);
    const given = sent && 'intent' in sent ? own(sent.intent.parameters, name) : undefined;
    const isGiven = (given?.value ?? given?.entity) !== undefined;
    return this.findRace(cause, isGiven ? lane.latestIntent : last?.cause);
  }

  /** A handler that keeps writing after its result, such as a clock, is no race. Only its first late write counts. */
  private isRepeatedLateWrite({ life }: Lane, { link, cause }: Write): boolean {
    if (cause === undefined || this.isPending(cause)) return false;
    const known = this.lateWriters.get(life) ?? new Set();
    this.lateWriters.set(life, known);
    const key = `${cause} ${link}`;
    const isRepeated = known.delete(key);
    known.add(key);
    const [oldest = key] = known;
    if (known.size > REMEMBERED_PLACES) known.delete(oldest);
    return isRepeated;
  }

  /** Records a write, and returns the latest earlier write to an overlapping place. */
  private record({ life }: Lane, write: Write): Write | undefined {
    const earlier = this.writes.get(life) ?? [];
    const others = earlier.filter(({ link, pointer }) => link !== write.link || pointer !== write.pointer);
    this.writes.set(life, [write, ...others.slice(0, REMEMBERED_PLACES)]);
    return earlier.find(({ link, pointer }) => link === write.link && overlap(pointer, write.pointer));
  }

  /** Compares the first events in which the two chains of causes differ: two taps, not the intents that they sent. */
  private findRace(cause: number | undefined, previous: number | undefined): Overwrite | undefined {
    if (cause === undefined || previous === undefined || cause === previous) return undefined;
    let ours = this.chainTo(cause);
    let theirs = this.chainTo(previous);
    const isCut = ours.length === LONGEST_CHAIN || theirs.length === LONGEST_CHAIN;
    // Instances are relaunched in no order that means anything. What counts is what their handlers then sent.
    if (isRepeat(ours[0]) && isRepeat(theirs[0])) {
      if (ours.every(isRepeat) && theirs.every(isRepeat)) return undefined;
      ours = afterRepeats(ours);
      theirs = afterRepeats(theirs);
    }
    const outside = (other: StoryEvent[]) => (event: StoryEvent) =>
      !other.some(({ seq }) => seq === event.seq);
    const older = ours.find(outside(theirs));
    const newer = theirs.find(outside(ours));
    return older && newer && !isCut && older.seq < newer.seq
      ? { older: labelled(older), newer: labelled(newer) }
      : undefined;
  }

  /** The causes of an event, oldest first. A redelivery starts a chain: its `cause` is only the intent it repeats. */
  private chainTo(seq: number): StoryEvent[] {
    const chain: StoryEvent[] = [];
    for (let event = this.fetch(seq); event && chain.length < LONGEST_CHAIN;) {
      chain.unshift(event);
      event = event.cause === undefined || event.kind === 'redelivery' ? undefined : this.fetch(event.cause);
    }
    return chain;
  }
}
